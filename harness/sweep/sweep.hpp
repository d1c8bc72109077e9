// A sweep file as read: blocks of lists, whose cross products are the cases.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "harness/sweep/trial.hpp"

namespace prismfft::harness {

/// Thread or rank counts, some of which follow from the launch.
struct Counts {
  std::vector<int> listed{};
  bool all = false;       ///< 1, 2, 3 ... up to the most there are
  bool doubling = false;  ///< 1, 2, 4 ... and the most
  bool most = false;

  bool empty() const { return listed.empty() && !all && !doubling && !most; }
  /// In rising order, each once.
  std::vector<int> up_to(int limit) const;
};

/// An [[fft]] block, or a [[batch]] block if `analysis` is set.
struct Block {
  std::string name{};
  Effort effort{};

  std::vector<std::string> algorithms{};
  std::vector<Problem> arrays{};  ///< only their shapes and axes
  std::vector<DataType> types{DataType::complex128};
  std::vector<Kind> kinds{Kind::fourier};
  std::vector<bool> inverses{false};
  std::vector<Form> forms{Form::vector};
  std::vector<std::string> recipes{""};  ///< an empty one is the default
  bool all_radices = false;
  std::vector<Layout> layouts{Layout::out_of_place};
  std::vector<Mode> modes{Mode::sequential};
  bool weak_scaling = false;
  std::vector<double> master_shares{0};  ///< 0 is computed from measurements
  std::vector<double> weights{};
  std::vector<double> slowdowns{};

  std::string analysis{};
  std::vector<std::string> methods{};
  std::string inputs{};
  std::string input_path{};

  Counts threads{};
  Counts ranks{};
  std::vector<Distribution> distributions{Distribution::even};
};

struct Sweep {
  std::string name;
  std::string text;
  std::vector<Block> blocks;
  std::vector<std::string> warnings;  ///< a guessed encoding, and keys that have no effect
  std::vector<Library> libraries;
};

/// Throws std::invalid_argument with the file, line, column, value and valid choices.
Sweep parse_sweep(std::string text, const std::filesystem::path& file);
Sweep read_sweep(const std::filesystem::path& file);

/// Keeps the blocks named in a comma-separated list. Throws if one is not there.
void keep_blocks(Sweep& sweep, std::string_view names);

}  // namespace prismfft::harness
