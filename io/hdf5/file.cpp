#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "io/hdf5/hdf5.hpp"

namespace prismfft::hdf5 {
namespace {

/// The innermost entry of HDF5's error stack is the one that says what happened.
std::string innermost_reason() {
  std::string reason;
  const auto keep_first = [](unsigned, const H5E_error2_t* entry, void* data) -> herr_t {
    auto& text = *static_cast<std::string*>(data);
    if (text.empty() && entry->desc != nullptr) text = entry->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &reason);
  return reason.empty() ? "HDF5 gave no reason" : reason;
}

void stop_printing_errors() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

Handle access_properties() {
  Handle properties(H5Pcreate(H5P_FILE_ACCESS), "make file properties");
#if H5_VERSION_GE(1, 10, 7)
  check(H5Pset_file_locking(properties, false, true), "turn file locking off");
#endif
  return properties;
}

/// The 1.8 format has checksums on most metadata, and does not mark a killed writer's file as open.
Handle creation_access_properties() {
  Handle properties = access_properties();
  check(H5Pset_libver_bounds(properties, H5F_LIBVER_V18, H5F_LIBVER_V18), "set the file format");
  return properties;
}

std::string why_unopened(const std::filesystem::path& path, const std::string& reason) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) return "cannot be opened: " + std::generic_category().message(errno);
  if (std::fgetc(file.get()) == EOF) return "is empty, not an HDF5 file";
  if (reason.find("truncated") != std::string::npos) return "is truncated (" + reason + ")";
  if (reason.find("signature not found") != std::string::npos) return "is not an HDF5 file";
  return "is damaged or truncated (" + reason + ")";
}

Handle open_on_disk(const std::filesystem::path& path, File::Access access) {
  if (access == File::Access::create) {
    const Handle properties = creation_access_properties();
    const Handle creation(H5Pcreate(H5P_FILE_CREATE), "make file properties");
    // Without the root group's times, the same contents give the same bytes.
    check(H5Pset_obj_track_times(creation, false), "turn times off");
    return {H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, properties),
            fmt::format("create '{}'", path.string())};
  }
  // Opening a pipe would wait for a writer that may never come.
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path, ignored);
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
    throw std::runtime_error(
        fmt::format("'{}' is a {}, not an HDF5 file", path.string(),
                    std::filesystem::is_directory(status) ? "folder" : "pipe or device"));
  }
  const Handle properties = access_properties();
  const hid_t id = H5Fopen(path.c_str(), H5F_ACC_RDONLY, properties);
  if (id < 0) {
    throw std::runtime_error(
        fmt::format("'{}' {}", path.string(), why_unopened(path, innermost_reason())));
  }
  return {id, "open a file"};
}

Handle open_in_memory(const void* owner) {
  constexpr std::size_t kGrowthBytes = std::size_t{1} << 18;
  const Handle properties = access_properties();
  check(H5Pset_fapl_core(properties, kGrowthBytes, false), "keep a file in memory");
  // HDF5 tells open files apart by name, even those that never reach the disk.
  const std::string name = fmt::format("prismfft-memory-{}", owner);
  const Handle creation(H5Pcreate(H5P_FILE_CREATE), "make file properties");
  // Tracking this order gives the root group a header with a checksum.
  check(H5Pset_attr_creation_order(creation, H5P_CRT_ORDER_TRACKED), "track the attributes' order");
  Handle file(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, creation, properties), "create a file");
  // The 1.10 format has checksums on chunk indexes too. It starts only now, after the superblock:
  // H5Fget_file_image in HDF5 1.10 changes a newer superblock's flags without mending its checksum,
  // and no reader would open the image.
  check(H5Fset_libver_bounds(file, H5F_LIBVER_V110, H5F_LIBVER_V110), "set the file format");
  return file;
}

}  // namespace

void check(std::int64_t status, std::string_view action) {
  if (status >= 0) return;
  throw std::runtime_error(fmt::format("cannot {}: {}", action, innermost_reason()));
}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

Silence::Silence() {
  H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
  stop_printing_errors();
  // HDF5 leaks when it meets damaged metadata, and would print a page about that as it shuts down.
  [[maybe_unused]] static const int registered = std::atexit(stop_printing_errors);
}

Silence::~Silence() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

File::File(const std::filesystem::path& path, Access access)
    : handle_(open_on_disk(path, access)) {}

File::File() : handle_(open_in_memory(this)) {}

std::string File::image() const {
  check(H5Fflush(handle_, H5F_SCOPE_LOCAL), "flush a file");
  const ssize_t bytes = H5Fget_file_image(handle_, nullptr, 0);
  check(bytes, "size a file's image");
  std::string image(static_cast<std::size_t>(bytes), '\0');
  check(H5Fget_file_image(handle_, image.data(), image.size()), "copy a file's image");
  return image;
}

void File::close() { check(H5Fclose(handle_.release()), "close a file"); }

Handle create_group(hid_t parent, const std::string& name) {
  // With creation order tracked, h5py lists columns as they were written and not by name.
  const Handle properties(H5Pcreate(H5P_GROUP_CREATE), "make group properties");
  check(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED),
        "track the order of a group");
  return {H5Gcreate2(parent, name.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT),
          fmt::format("create the group '{}'", name)};
}

Handle open_group(hid_t parent, const std::string& name) {
  return {H5Gopen2(parent, name.c_str(), H5P_DEFAULT), fmt::format("open the group '{}'", name)};
}

bool has_member(hid_t parent, const std::string& name) {
  const htri_t found = H5Lexists(parent, name.c_str(), H5P_DEFAULT);
  check(found, fmt::format("look for '{}'", name));
  return found > 0;
}

Handle text_type(std::size_t bytes) {
  Handle type(H5Tcopy(H5T_C_S1), "make a string type");
  check(H5Tset_size(type, bytes), "size a string type");
  check(H5Tset_cset(type, H5T_CSET_UTF8), "make a UTF-8 type");
  if (bytes != H5T_VARIABLE) check(H5Tset_strpad(type, H5T_STR_NULLPAD), "pad a string type");
  return type;
}

}  // namespace prismfft::hdf5
