// Each target gives any bytes to one parser. It returns if they were read consistently, or refused
// in the way that the parser's header promises. Whatever it throws is a finding.
#pragma once

#include <optional>
#include <stdexcept>
#include <string_view>

namespace prismfft::fuzz {

void bmp(std::string_view bytes);
void csv_array(std::string_view bytes);
void csv_table(std::string_view bytes);
void exif(std::string_view bytes);
void model(std::string_view bytes);
void npy(std::string_view bytes);
void pnm(std::string_view bytes);
void recipe(std::string_view bytes);
void sizes(std::string_view bytes);
void sound_header(std::string_view bytes);

/// No parser refuses input with this kind of exception.
inline void require(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(invariant);
}

/// The result of `parse`, or nothing if it throws a `Refusal` whose message starts with `start`.
template <typename Refusal, typename Parse>
auto unless_refused(std::string_view start, const Parse& parse)
    -> std::optional<decltype(parse())> {
  try {
    return parse();
  } catch (const Refusal& refusal) {
    const std::string_view message = refusal.what();
    require(message.starts_with(start), "a refusal names its file");
    require(message.size() > start.size() && message.size() < 1000, "a refusal has a short reason");
    return {};
  }
}

}  // namespace prismfft::fuzz
