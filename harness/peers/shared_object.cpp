#include "harness/peers/shared_object.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <span>
#include <stdexcept>

namespace prismfft::harness {
namespace {

std::uintptr_t dynamic_entry(const link_map& map, std::int64_t tag) {
  for (const Elf64_Dyn* entry = map.l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == tag) return entry->d_un.d_val;
  }
  return 0;
}

/// Some loaders have already added the load address to these entries.
template <typename Row>
const Row* dynamic_table(const link_map& map, std::int64_t tag) {
  const std::uintptr_t place = dynamic_entry(map, tag);
  return reinterpret_cast<const Row*>(place < map.l_addr ? place + map.l_addr : place);
}

/// The loader makes the page read-only once it has filled it in.
bool overwrite_address(std::uintptr_t slot, std::uintptr_t address) {
  if (*reinterpret_cast<const std::uintptr_t*>(slot) == address) return true;
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  if (mprotect(reinterpret_cast<void*>(slot - slot % page), page, PROT_READ | PROT_WRITE) != 0) {
    return false;
  }
  *reinterpret_cast<std::uintptr_t*>(slot) = address;
  return true;
}

}  // namespace

SharedObject::SharedObject(const std::string& file) {
  // Opening a pipe would wait for a writer.
  if (file.find('/') != std::string::npos && !std::filesystem::is_regular_file(file)) {
    throw std::invalid_argument(fmt::format("there is no file '{}'", file));
  }
  handle_ = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle_ == nullptr || dlinfo(handle_, RTLD_DI_LINKMAP, static_cast<void*>(&map_)) != 0) {
    throw std::invalid_argument(fmt::format("cannot load a library: {}", dlerror()));
  }
  path_ = std::filesystem::weakly_canonical(map_->l_name).string();
}

void* SharedObject::reachable_symbol(const std::string& name) const {
  return dlsym(handle_, name.c_str());
}

void* SharedObject::own_symbol(const std::string& name) const {
  void* symbol = reachable_symbol(name);
  Dl_info unused;
  void* owner = nullptr;
  if (symbol == nullptr || dladdr1(symbol, &unused, &owner, RTLD_DL_LINKMAP) == 0) return nullptr;
  return owner == map_ ? symbol : nullptr;
}

void SharedObject::share_symbols() const {
  dlopen(map_->l_name, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
}

void SharedObject::rebind(std::string_view prefix,
                          const std::function<void*(const std::string&)>& find) const {
  const auto* symbols = dynamic_table<Elf64_Sym>(*map_, DT_SYMTAB);
  const auto* names = dynamic_table<char>(*map_, DT_STRTAB);
  for (const auto& [table, bytes] : {std::pair(DT_RELA, DT_RELASZ), {DT_JMPREL, DT_PLTRELSZ}}) {
    for (const Elf64_Rela& reference :
         std::span(dynamic_table<Elf64_Rela>(*map_, table),
                   dynamic_entry(*map_, bytes) / sizeof(Elf64_Rela))) {
      const Elf64_Sym& symbol = symbols[ELF64_R_SYM(reference.r_info)];
      const std::string name = names + symbol.st_name;
      if (!name.starts_with(prefix) || ELF64_ST_TYPE(symbol.st_info) == STT_TLS) continue;
      const auto target = reinterpret_cast<std::uintptr_t>(find(name));
      if (target != 0 &&
          !overwrite_address(map_->l_addr + reference.r_offset, target + reference.r_addend)) {
        throw std::invalid_argument(
            fmt::format("'{}' would call {} in another library; measure it in a sweep of its own",
                        path_, name));
      }
    }
  }
}

std::string find_loaded_file(bool (*wanted)(std::string_view name)) {
  struct Search {
    bool (*wanted)(std::string_view);
    std::string found;
  } search{wanted, ""};
  const auto look_at = [](dl_phdr_info* file, std::size_t, void* data) {
    auto& sought = *static_cast<Search*>(data);
    const std::string name = std::filesystem::path(file->dlpi_name).filename().string();
    if (sought.wanted(name)) sought.found = name;
    return sought.found.empty() ? 0 : 1;
  };
  dl_iterate_phdr(look_at, &search);
  return search.found;
}

}  // namespace prismfft::harness
