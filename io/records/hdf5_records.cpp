#include "io/records/hdf5_records.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <system_error>

#include "io/hdf5/hdf5.hpp"
#include "support/escape.hpp"
#include "support/output_file.hpp"

namespace prismfft::io {
namespace {

constexpr std::int64_t kBatchFormatVersion = 1;
constexpr std::size_t kRecordsPerWrite = 1024;

struct RecordColumn {
  std::string name;
  std::size_t integers = 0;
  bool has_text = false;
};

struct RecordShape {
  std::vector<RecordColumn> columns;
  std::size_t rows = 0;
  std::size_t text_bytes = 0;
};

std::string value_as_text(const support::Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return support::valid_utf8(*text);
  if (const auto* list = std::get_if<std::vector<std::string>>(&value)) {
    return support::valid_utf8(fmt::format("{}", fmt::join(*list, " ")));
  }
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return std::to_string(*integer);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  return {};
}

double value_as_number(const support::Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? 1 : 0;
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return static_cast<double>(*integer);
  const auto* real = std::get_if<double>(&value);
  return real != nullptr ? *real : std::nan("");
}

RecordShape shape_of_records(const RecordSource& records, const std::vector<std::string>& names) {
  RecordShape shape;
  for (const std::string& name : names) shape.columns.push_back({name, 0, name == "file"});
  records([&](const support::Record& record) {
    ++shape.rows;
    for (const auto& [name, value] : record) {
      auto column = std::ranges::find(shape.columns, name, &RecordColumn::name);
      if (column == shape.columns.end()) column = shape.columns.insert(column, {name});
      if (std::holds_alternative<std::int64_t>(value) || std::holds_alternative<bool>(value)) {
        ++column->integers;
      } else if (std::holds_alternative<std::string>(value) ||
                 std::holds_alternative<std::vector<std::string>>(value)) {
        column->has_text = true;
        shape.text_bytes += value_as_text(value).size();
      }
    }
  });
  return shape;
}

// HDF5 does not recover from a failed write, so first see that the disk takes more than it needs.
void check_room_for(const RecordShape& shape, const std::string& temporary,
                    const std::string& path) {
  std::size_t bytes = 2 * shape.text_bytes + 16384;
  for (const RecordColumn& column : shape.columns) {
    bytes += 1024 + shape.rows * (column.has_text ? 48 : 8);
  }
  const int descriptor = open(temporary.c_str(), O_WRONLY | O_CLOEXEC);
  const int failure =
      descriptor < 0 ? errno : posix_fallocate(descriptor, 0, static_cast<off_t>(bytes));
  if (descriptor >= 0) close(descriptor);
  if (failure != 0)
    throw std::system_error(failure, std::generic_category(), "cannot write " + path);
}

hdf5::Handle create_record_dataset(hid_t file, const RecordColumn& column, hsize_t rows) {
  const hdf5::Handle text = hdf5::text_type(H5T_VARIABLE);
  const hid_t number = column.integers == rows ? H5T_STD_I64LE : H5T_IEEE_F64LE;
  const hdf5::Handle space(H5Screate_simple(1, &rows, nullptr), "make a shape");
  const hdf5::Handle creation(H5Pcreate(H5P_DATASET_CREATE), "make a property list");
  // Without times, the same records give the same bytes.
  hdf5::check(H5Pset_obj_track_times(creation, false), "turn times off");
  return {H5Dcreate2(file, column.name.c_str(), column.has_text ? hid_t{text} : number, space,
                     H5P_DEFAULT, creation, H5P_DEFAULT),
          "make the dataset " + column.name};
}

void write_record_block(hid_t dataset, const RecordColumn& column, hsize_t first,
                        const std::vector<support::Record>& block) {
  const hsize_t count = block.size();
  std::vector<double> numbers(count, std::nan(""));
  std::vector<std::string> texts(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto field = std::ranges::find(block[i], column.name, &support::Field::name);
    if (field == block[i].end()) continue;
    numbers[i] = value_as_number(field->value);
    if (column.has_text) texts[i] = value_as_text(field->value);
  }
  std::vector<const char*> pointers(count);
  std::ranges::transform(texts, pointers.begin(), [](const auto& text) { return text.c_str(); });

  const hdf5::Handle memory(H5Screate_simple(1, &count, nullptr), "make a shape");
  const hdf5::Handle place(H5Dget_space(dataset), "read the shape");
  hdf5::check(H5Sselect_hyperslab(place, H5S_SELECT_SET, &first, nullptr, &count, nullptr),
              "select rows");
  hdf5::check(column.has_text ? H5Dwrite(dataset, hdf5::text_type(H5T_VARIABLE), memory, place,
                                         H5P_DEFAULT, pointers.data())
                              : H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, place, H5P_DEFAULT,
                                         numbers.data()),
              "write the dataset " + column.name);
}

void write_record_datasets(hid_t file, const RecordShape& shape, const RecordSource& records) {
  std::vector<hdf5::Handle> datasets;
  std::vector<std::string> names;
  for (const RecordColumn& column : shape.columns) {
    datasets.push_back(create_record_dataset(file, column, shape.rows));
    names.push_back(column.name);
  }
  hdf5::write_attribute(file, "fields", names);

  std::vector<support::Record> block;
  std::size_t written = 0;
  records([&](const support::Record& record) {
    block.push_back(record);
    if (block.size() < kRecordsPerWrite && written + block.size() < shape.rows) return;
    for (std::size_t i = 0; i < datasets.size(); ++i) {
      write_record_block(datasets[i], shape.columns[i], written, block);
    }
    written += block.size();
    block.clear();
  });
}

}  // namespace

void write_hdf5_records(const std::string& path, const std::string& analysis,
                        const RecordSource& records, const std::vector<std::string>& columns) {
  const RecordShape shape = shape_of_records(records, columns);
  support::OutputFile output(path);
  check_room_for(shape, output.temporary_path(), path);
  hdf5::File file(output.temporary_path(), hdf5::File::Access::create);
  hdf5::write_attribute(file, "format", std::string("prismfft batch records"));
  hdf5::write_attribute(file, "version", kBatchFormatVersion);
  hdf5::write_attribute(file, "analysis", analysis);
  write_record_datasets(file, shape, records);
  file.close();
  output.commit();
}

}  // namespace prismfft::io
