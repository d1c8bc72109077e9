#include "analysis/absent/absent.hpp"
#include "analysis/image/formats.hpp"

namespace prismfft::image {

Photograph decode_tiff(const Source& /*source*/) { fail_for_want_of("libtiff", "read TIFF"); }

}  // namespace prismfft::image
