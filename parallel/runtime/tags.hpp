// The kinds of message on a crew's communicator, in one list so that no two share a number.
#pragma once

namespace prismfft::parallel {

enum CrewTag {
  kRangeTag = 1,
  kGatherTag,
  kScatterTag,
  kHandoverTag,
  kEchoTag,
  kInputTag,
  kResultTag,
  kGrantTag,
  kRequestTag,
};

}  // namespace prismfft::parallel
