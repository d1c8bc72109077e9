// One file of a shared library, loaded at run time. It stays loaded, since a library's threads and
// tables outlive its plans.
#pragma once

#include <functional>
#include <string>
#include <string_view>

struct link_map;

namespace prismfft::harness {

class SharedObject {
 public:
  /// A name without a slash is looked for on the loader's path. Throws std::invalid_argument with
  /// the loader's reason.
  explicit SharedObject(const std::string& file);

  /// With its links resolved.
  const std::string& path() const { return path_; }
  /// Null unless this very file defines the symbol.
  void* own_symbol(const std::string& name) const;
  /// Also from the libraries that it needs.
  void* reachable_symbol(const std::string& name) const;

  /// Lets the files that are loaded later find symbols in it.
  void share_symbols() const;
  /// Points this file's references to symbols that start with `prefix` at `find(name)`, where that
  /// is not null. The loader binds them to the first library that had the name or the soname, and
  /// so would join one build's threads to another's planner.
  void rebind(std::string_view prefix, const std::function<void*(const std::string&)>& find) const;

 private:
  void* handle_;
  link_map* map_ = nullptr;
  std::string path_;
};

/// The name of the first file in this process that `wanted` accepts; empty if there is none.
std::string find_loaded_file(bool (*wanted)(std::string_view name));

}  // namespace prismfft::harness
