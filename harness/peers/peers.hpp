// Other FFT libraries, to be timed beside ours.
#pragma once

#include <span>
#include <vector>

#include "harness/measure/candidate.hpp"

namespace prismfft::harness {

/// Those that a sweep may name without a [[library]] table. Each is looked for when it is used.
std::vector<Peer> built_in_peers();

Peer peer_of(const Library& library);

/// The trial's own library, or else the peer of its algorithm's name. Throws std::invalid_argument
/// if there is none.
Peer peer_for(const Trial& trial, std::span<const Peer> peers);

}  // namespace prismfft::harness
