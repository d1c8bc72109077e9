#include "io/image/formats.hpp"
#include "support/absent.hpp"

namespace prismfft::image {

Photograph decode_png(const Source& /*source*/) { fail_for_want_of("libpng", "read PNG"); }
std::string encode_png(const Image& /*image*/) { fail_for_want_of("libpng", "write PNG"); }

}  // namespace prismfft::image
