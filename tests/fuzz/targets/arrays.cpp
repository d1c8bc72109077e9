#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "io/arrays/array_reader.hpp"
#include "io/arrays/csv_array.hpp"
#include "io/arrays/npy_header.hpp"
#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {
namespace {

using io::ArrayInfo;
using io::ArrayReader;

/// The readers take a path.
class FileInMemory {
 public:
  explicit FileInMemory(std::string_view bytes) : descriptor_(memfd_create("array", 0)) {
    require(write(descriptor_, bytes.data(), bytes.size()) == std::ssize(bytes), "a file is made");
  }
  ~FileInMemory() { close(descriptor_); }
  FileInMemory(const FileInMemory&) = delete;
  FileInMemory& operator=(const FileInMemory&) = delete;

  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

template <typename T>
std::string_view bytes_of(const std::vector<T>& scalars) {
  return {reinterpret_cast<const char*>(scalars.data()), scalars.size() * sizeof(T)};
}

/// Reads the array whole, and again as two ranks would.
template <typename T>
std::vector<T> all_scalars(ArrayReader& reader) {
  const std::size_t values = reader.info().values();
  const std::size_t parts = reader.info().is_complex() ? 2 : 1;
  std::vector<T> whole(values * parts, T{7});
  reader.read(0, values, std::span(whole));
  std::vector<T> joined(values * parts, T{8});
  const std::size_t cut = values / 3;
  reader.read(cut, values - cut, std::span(joined).subspan(cut * parts));
  reader.read(0, cut, std::span(joined).first(cut * parts));
  require(bytes_of(joined) == bytes_of(whole), "the stretches of an array make up the whole");
  return whole;
}

template <typename T>
void check_npy_copy(ArrayReader& reader) {
  const std::vector<T> scalars = all_scalars<T>(reader);
  const FileInMemory file(io::npy_header_for(reader.info()).append(bytes_of(scalars)));
  const auto copy = io::open_npy(file.path());
  require(copy->info() == reader.info(), "a copy has the shape and type");
  require(bytes_of(all_scalars<T>(*copy)) == bytes_of(scalars), "a copy has the values");
}

struct CsvSignal {
  ArrayInfo info;
  std::vector<double> scalars;
};

std::optional<CsvSignal> csv_signal(std::string_view bytes, const std::string& column,
                                    std::size_t piece_bytes) {
  const FileInMemory file(bytes);
  const auto read = [&]() -> std::optional<CsvSignal> {
    const auto reader = io::open_csv_array(file.path(), {column}, piece_bytes);
    if (!reader->info().fault().empty()) return {};
    return CsvSignal{reader->info(), all_scalars<double>(*reader)};
  };
  const auto signal = unless_refused<std::runtime_error>(file.path(), [&] {
    return unless_refused<std::invalid_argument>(file.path(), read).value_or(std::nullopt);
  });
  return signal.value_or(std::nullopt);
}

}  // namespace

void npy(std::string_view bytes) {
  const FileInMemory file(bytes);
  const auto reader =
      unless_refused<std::runtime_error>(file.path(), [&] { return io::open_npy(file.path()); });
  if (!reader) return;
  const ArrayInfo& info = (*reader)->info();
  require(info.values() >= 1 && info.values() < bytes.size(), "each value takes a byte or more");
  (info.is_single() ? check_npy_copy<float> : check_npy_copy<double>)(**reader);
}

void csv_array(std::string_view bytes) {
  // The length picks the settings, so that an input is a plain CSV file.
  const std::string column = bytes.size() % 5 == 0 ? "2" : "";
  auto signal = csv_signal(bytes, column, std::size_t{32} << 2 * (bytes.size() % 4));
  if (!signal) return;
  require(signal->info.values() <= bytes.size(), "each value takes a byte or more");
  require(std::ranges::all_of(signal->scalars, [](double x) { return std::isfinite(x); }),
          "values are finite");

  const std::string text = io::csv_array_header(signal->info) +
                           io::csv_array_rows(signal->info, 0, std::span(signal->scalars));
  const auto copy = csv_signal(text, "", 1024);
  require(copy && copy->info == signal->info, "a copy has the shape");
  require(bytes_of(copy->scalars) == bytes_of(signal->scalars), "a copy has the values");
}

}  // namespace prismfft::fuzz
