#include <gtest/gtest.h>

#include <stdexcept>

#include "parallel/runtime/crew.hpp"

namespace prismfft::parallel {
namespace {

TEST(MemoryPool, OnlyRanksThatDrawOnItCountAgainstIt) {
  const std::vector<double> needs{60, 50, 70};
  const std::vector<std::string> groups{"/job", "/job", "/other"};
  const auto require_room = [&](const detail::MemoryPool& pool) {
    require_room_in_pool(pool, needs, groups, "this");
  };
  EXPECT_NO_THROW(require_room({110, "/job"}));
  EXPECT_THROW(require_room({109, "/job"}), std::length_error);
  EXPECT_NO_THROW(require_room({70, "/other"}));
  EXPECT_NO_THROW(require_room({180, ""}));
  EXPECT_THROW(require_room({179, ""}), std::length_error);
}

}  // namespace
}  // namespace prismfft::parallel
