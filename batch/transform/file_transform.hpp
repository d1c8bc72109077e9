// The transform of one array file into another, in any mode.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/arrays/array_source.hpp"
#include "prismfft/options.hpp"

namespace prismfft::batch {

struct FileTransform {
  io::ArraySource input;
  std::filesystem::path output;
  bool inverse = false;
  /// With `inverse`: the input is half of a real signal's spectrum, and this is its halved
  /// dimension.
  std::optional<std::size_t> length{};
  /// How many of the last axes are transformed. By default all are, but for audio channels.
  std::optional<std::size_t> axes{};
  Algorithm algorithm = Algorithm::automatic;
  /// By default distributed on several ranks, and on one openmp or sequential, as `threads` say.
  std::optional<Mode> mode{};
  /// For each rank. By default 1, or in openmp mode the cores that the process was given.
  std::optional<int> threads{};
  Distribution distribution = Distribution::even;
  /// In place of `axes`: the axes by number, as a Problem lists them.
  std::vector<int> listed_axes{};
  /// One for all the axes, or one for each.
  std::vector<Kind> kinds{Kind::fourier};
  Norm norm = Norm::backward;
};

/// Collective, and fails on all ranks or none; MPI_COMM_NULL is one process. `tell` gets warnings,
/// guesses and a summary, on rank 0.
void transform_file(MPI_Comm comm, const FileTransform& job,
                    const std::function<void(const std::string&)>& tell);

}  // namespace prismfft::batch
