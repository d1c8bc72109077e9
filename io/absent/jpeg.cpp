#include "io/image/formats.hpp"
#include "support/absent.hpp"

namespace prismfft::image {

Photograph decode_jpeg(const Source& /*source*/) { fail_for_want_of("libjpeg", "read JPEG"); }
std::string encode_jpeg(const Image& /*image*/) { fail_for_want_of("libjpeg", "write JPEG"); }

}  // namespace prismfft::image
