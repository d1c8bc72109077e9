#include "io/arrays/hdf5_storage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <optional>
#include <set>
#include <stdexcept>
#include <utility>

#include "support/text.hpp"

namespace prismfft::io {
namespace {

constexpr int kMostVirtualDepth = 16;
constexpr const char* kReadLayout = "read the array's layout";

/// The text that one of HDF5's calls of the form `get(..., buffer, size)` gives.
template <typename Get, typename... Keys>
std::string hdf5_name(Get get, Keys... keys) {
  char name[PATH_MAX] = {};
  hdf5::check(get(keys..., name, sizeof name - 1), "read a name");
  return name;
}

/// Where HDF5 looks for the source of a virtual dataset, in its order.
std::optional<std::filesystem::path> find_virtual_source(const std::filesystem::path& name,
                                                         const std::filesystem::path& folder) {
  const std::filesystem::path relative = name.is_absolute() ? name.filename() : name;
  std::vector<std::filesystem::path> places;
  if (name.is_absolute()) places.push_back(name);
  if (const char* prefixes = std::getenv("HDF5_VDS_PREFIX")) {
    constexpr std::string_view kOrigin = "${ORIGIN}";
    for (std::string prefix : support::split_trimmed(prefixes, ':')) {
      if (prefix.starts_with(kOrigin)) prefix.replace(0, kOrigin.size(), (folder / ".").string());
      places.push_back(prefix / relative);
    }
  }
  places.insert(places.end(), {folder / relative, relative});
  for (const auto& place : places) {
    std::error_code ignored;
    if (std::filesystem::exists(place, ignored)) return place;
  }
  return {};
}

class StorageCheck {
 public:
  Hdf5Storage take() { return std::move(storage_); }

  void visit(hid_t dataset, int depth) {
    const std::filesystem::path file = hdf5_name(H5Fget_name, dataset);
    storage_.files.push_back(file);
    const hdf5::Handle layout(H5Dget_create_plist(dataset), kReadLayout);
    const hdf5::Handle space(H5Dget_space(dataset), kReadLayout);
    if (H5Pget_layout(layout) == H5D_VIRTUAL) return visit_sources(file, layout, space, depth);
    if (H5Pget_external_count(layout) > 0) return visit_raw_files(dataset, layout, space);
    H5D_space_status_t status{};
    hdf5::check(H5Dget_space_status(dataset, &status), kReadLayout);
    if (status == H5D_SPACE_STATUS_NOT_ALLOCATED && H5Sget_simple_extent_npoints(space) > 0) {
      throw std::runtime_error(
          fmt::format("{} has a shape, but no value was ever written to it",
                      depth == 0 ? "its array" : "its source in " + file.string()));
    }
    if (H5Pget_layout(layout) == H5D_CHUNKED) count_chunks(dataset, layout, space);
  }

 private:
  void count_chunks(hid_t dataset, hid_t layout, hid_t space) {
    hsize_t extent[H5S_MAX_RANK];
    hsize_t chunk[H5S_MAX_RANK];
    const int rank = H5Sget_simple_extent_dims(space, extent, nullptr);
    hsize_t written = 0;
    if (H5Pget_chunk(layout, rank, chunk) != rank ||
        H5Dget_num_chunks(dataset, space, &written) < 0)
      return;
    hsize_t chunks = 1;
    for (int axis = 0; axis < rank; ++axis)
      chunks *= (extent[axis] + chunk[axis] - 1) / chunk[axis];
    if (written >= chunks) return;
    storage_.remark = fmt::format("{} of {} chunks were never written, and read as the fill value",
                                  chunks - written, chunks);
  }

  void visit_raw_files(hid_t dataset, hid_t layout, hid_t space) {
    hsize_t left = H5Sget_simple_extent_npoints(space) *
                   H5Tget_size(hdf5::Handle(H5Dget_type(dataset), kReadLayout));
    for (int i = 0; i < H5Pget_external_count(layout) && left > 0; ++i) {
      char name[PATH_MAX] = {};
      off_t offset = 0;
      hsize_t bytes = 0;
      hdf5::check(H5Pget_external(layout, i, sizeof name - 1, name, &offset, &bytes), kReadLayout);
      bytes = std::min(bytes, left);
      left -= bytes;
      storage_.files.emplace_back(name);
      // HDF5 itself reports one that is missing.
      std::error_code missing;
      if (std::filesystem::file_size(name, missing) < offset + bytes && !missing) {
        throw std::runtime_error(fmt::format("its values lie in {}, which is truncated", name));
      }
    }
  }

  void visit_sources(const std::filesystem::path& file, hid_t layout, hid_t space, int depth) {
    if (depth == kMostVirtualDepth) {
      throw std::runtime_error(fmt::format(
          "its virtual datasets lead in a circle, or are nested past the limit of {}", depth));
    }
    std::size_t sources = 0;
    hdf5::check(H5Pget_virtual_count(layout, &sources), kReadLayout);
    hssize_t unmapped = H5Sget_simple_extent_npoints(space);
    for (std::size_t i = 0; i < sources; ++i) {
      const hssize_t mapped =
          H5Sget_select_npoints(hdf5::Handle(H5Pget_virtual_vspace(layout, i), kReadLayout));
      // A mapping without an end takes its length from the sources that are there.
      unmapped = mapped < 0 ? 0 : unmapped - mapped;
      const std::string name = hdf5_name(H5Pget_virtual_filename, layout, i);
      const std::string dataset = hdf5_name(H5Pget_virtual_dsetname, layout, i);
      if ((name + dataset).find("%b") != std::string::npos) continue;
      const auto found =
          name == "." ? file : find_virtual_source(without_escapes(name), file.parent_path());
      if (!found)
        throw std::runtime_error(fmt::format("its values lie in {}, which is missing", name));
      visit_source(*found, without_escapes(dataset), depth);
    }
    if (unmapped > 0)
      storage_.remark =
          fmt::format("{} values have no source, and read as the fill value", unmapped);
  }

  void visit_source(const std::filesystem::path& path, const std::string& dataset, int depth) {
    if (sound_.contains({path, dataset})) return;
    const hdf5::File file(path, hdf5::File::Access::read);
    visit(hdf5::Handle(H5Dopen2(file, dataset.c_str(), H5P_DEFAULT),
                       fmt::format("open its source '{}' in {}", dataset, path.string())),
          depth + 1);
    sound_.emplace(path, dataset);
  }

  static std::string without_escapes(std::string name) {
    for (auto at = name.find("%%"); at != std::string::npos; at = name.find("%%", at + 1))
      name.erase(at, 1);
    return name;
  }

  Hdf5Storage storage_;
  std::set<std::pair<std::string, std::string>> sound_;
};

}  // namespace

Hdf5Storage checked_storage(hid_t dataset) {
  StorageCheck check;
  check.visit(dataset, 0);
  return check.take();
}

}  // namespace prismfft::io
