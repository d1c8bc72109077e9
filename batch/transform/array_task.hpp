// What a command line asks of the array that it names.
#pragma once

#include <optional>
#include <string>

#include "batch/transform/file_transform.hpp"
#include "io/arrays/array_info.hpp"
#include "prismfft/problem.hpp"

namespace prismfft::batch {

struct ArrayTask {
  io::ArrayInfo input;
  io::ArrayInfo output;
  Problem problem;  ///< with its axes from 0 up, and a kind for each
};

/// Throws std::invalid_argument if the job does not fit the input.
ArrayTask task_for(const FileTransform& job, const io::ArrayInfo& input);

/// The same transform as every mode can run it, if it is a Fourier one of the last axes, up to
/// three.
std::optional<Shape> shape_for_any_mode(const Problem& problem);

/// The options that undo a forward transform of a real signal, or "" if --inverse is no surprise.
std::string options_for_real_inverse(const FileTransform& job, const ArrayTask& task);

/// Such as "3 x 128 complex64".
std::string described(const io::ArrayInfo& info);

}  // namespace prismfft::batch
