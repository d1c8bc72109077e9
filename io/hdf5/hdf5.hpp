// HDF5's C interface behind RAII. Failures throw std::runtime_error with the library's reason.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/record.hpp"

namespace prismfft::hdf5 {

/// Throws "cannot <action>: <reason>" if `status` is negative.
void check(std::int64_t status, std::string_view action);

/// Owns an identifier of any kind: `Handle space(H5Dget_space(data), "read the shape")`.
class Handle {
 public:
  Handle(hid_t id, std::string_view action) : id_(id) { check(id, action); }
  Handle(Handle&& other) noexcept : id_(other.release()) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle();

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_;
};

/// Keeps HDF5 from printing its error stack while it lives, then restores the program's choice.
class Silence {
 public:
  Silence();
  ~Silence();
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

/// Locking is off, since it fails on NFS and Lustre and every file has one writer.
class File {
 public:
  enum class Access { read, create };

  /// The error names the path, and says if it is missing, truncated or not HDF5.
  File(const std::filesystem::path& path, Access access);
  /// A new file in memory, to be saved with image(). HDF5 does not recover from a failed write, so
  /// this is the safe way to write whatever fits in memory.
  File();

  operator hid_t() const { return handle_; }
  /// The bytes of the whole file.
  std::string image() const;
  /// Closes with a check, which the destructor cannot make. Close all its objects first.
  void close();

 private:
  Silence silence_;
  Handle handle_;
};

Handle create_group(hid_t parent, const std::string& name);
Handle open_group(hid_t parent, const std::string& name);
bool has_member(hid_t parent, const std::string& name);

/// The type of UTF-8 strings padded to `bytes`, or of any length with H5T_VARIABLE.
Handle text_type(std::size_t bytes);

/// One-dimensional datasets with checksums. They return the dataset, to take attributes.
Handle write_column(hid_t parent, const std::string& name, std::span<const double> values);
Handle write_column(hid_t parent, const std::string& name, std::span<const std::int64_t> values);
Handle write_column(hid_t parent, const std::string& name, std::span<const std::string> values);

/// These refuse a column that claims more than the file or the memory could hold.
std::size_t count_rows(hid_t parent, const std::string& name);
std::vector<double> read_numbers(hid_t parent, const std::string& name);
std::vector<std::int64_t> read_integers(hid_t parent, const std::string& name);
/// Reads strings of fixed width, as write_column() makes them.
std::vector<std::string> read_texts(hid_t parent, const std::string& name);

/// An absent value writes nothing, and a bool reads back as an integer.
void write_attribute(hid_t object, const std::string& name, const support::Value& value);
/// The same, with text of fixed width. That reaches Python as bytes, but a checksum covers it,
/// where other text lies in a heap whose damage can hang a reader.
void write_checked_attribute(hid_t object, const std::string& name, const support::Value& value);
/// The attributes that are single numbers, strings or lists of strings, by name.
support::Record read_attributes(hid_t object);
/// Whether the attribute is this very text, of fixed width. It reads nothing else, and so is safe
/// on a file of unknown origin.
bool has_checked_text(hid_t object, const std::string& name, std::string_view text);

}  // namespace prismfft::hdf5
