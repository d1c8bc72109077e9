// Rows of numbers too long to hold, such as a whole signal saved as one line.
#pragma once

#include "io/arrays/array_reader.hpp"
#include "io/arrays/text_pieces.hpp"

namespace prismfft::io {

/// Empty unless the first row of numbers has no names above it, and runs past the first piece.
ArrayReaderPtr open_wide_csv(TextPieces file);

}  // namespace prismfft::io
