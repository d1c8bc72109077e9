// Gives each fuzz target its seeds, among which is every input that once showed a fault.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>

#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {
namespace {

TEST(FuzzSeeds, HoldEveryInvariantWholeAndCutShort) {
  const std::map<std::string, void (*)(std::string_view)> targets = {
      {"bmp", bmp},
      {"csv_array", csv_array},
      {"csv_table", csv_table},
      {"exif", exif},
      {"model", model},
      {"npy", npy},
      {"pnm", pnm},
      {"recipe", recipe},
      {"sizes", sizes},
      {"sound_header", sound_header}};
  std::map<std::string, int> seeds;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(PRISMFFT_FUZZ_SEEDS)) {
    if (entry.is_directory()) continue;
    const std::string target = entry.path().parent_path().filename();
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    for (std::size_t length = 0; length <= bytes.size(); ++length) {
      ASSERT_NO_THROW(targets.at(target)(bytes.substr(0, length)))
          << "the first " << length << " bytes of " << entry.path();
    }
    ++seeds[target];
  }
  EXPECT_EQ(seeds.size(), targets.size());
}

}  // namespace
}  // namespace prismfft::fuzz
