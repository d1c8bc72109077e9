// What a picture's folders and comments say about it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/image/reader.hpp"

namespace prismfft::scenic {

/// Text that is not known is empty.
struct Metadata {
  std::string block;  ///< like "b01"
  std::string plot;   ///< like "p003"
  std::optional<double> rating;
  std::optional<double> angle;
  std::string date;      ///< as it was written
  std::string season;    ///< winter, spring, summer or fall, or as a comment names it
  std::string comments;  ///< all of them, one on a line
};

/// Comments may hold `key: value` or `key = value` in any letter case, several to a line. Folders
/// take precedence for the block and the plot.
Metadata describe(const std::string& path, const image::Photograph& photograph);

/// By the months of the northern hemisphere. Empty unless the date leaves no doubt: 04/05/1994 is
/// spring in either order, and 01/07/1994 is unknown.
std::string season_of(std::string_view date);

}  // namespace prismfft::scenic
