#include "io/image/formats.hpp"
#include "support/absent.hpp"

namespace prismfft::image {

Photograph decode_tiff(const Source& /*source*/) { fail_for_want_of("libtiff", "read TIFF"); }

}  // namespace prismfft::image
