#include "io/names/unicode.hpp"

#include <utf8proc.h>

#include <cstdlib>
#include <memory>

namespace prismfft::io {

std::string with_composed_accents(std::string_view text) {
  utf8proc_uint8_t* composed = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                   &composed, static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(composed, std::free);
  return length < 0 ? std::string(text) : std::string(composed, composed + length);
}

}  // namespace prismfft::io
