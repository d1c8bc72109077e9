#include "parallel/boxes/reshape.hpp"

#include <algorithm>
#include <cstring>
#include <span>

#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::parallel::boxes {
namespace {

// One tag will do: both ends post their messages in one order, which MPI keeps.
constexpr int kReshapeTag = 0;

using CopyLoop = Reshape::Loops::Loop;

Reshape::Loops loops_over(const Region& part, const Strides& from, const Strides& to,
                          std::size_t element_bytes, const Order& order) {
  const auto bytes = static_cast<std::ptrdiff_t>(element_bytes);
  Reshape::Loops nest;
  for (const std::size_t i : order) {
    const auto count = static_cast<std::ptrdiff_t>(part[i].size());
    if (count > 1) nest.loops.push_back({count, from[i] * bytes, to[i] * bytes});
  }
  std::ptrdiff_t run = bytes;
  for (; !nest.loops.empty(); nest.loops.pop_back()) {
    const CopyLoop& inner = nest.loops.back();
    if (inner.from_step != run || inner.to_step != run) break;
    run *= inner.count;
  }
  nest.run_bytes = static_cast<std::size_t>(run);
  return nest;
}

std::ptrdiff_t byte_offset(const Region& part, const Region& held, const Strides& strides,
                           std::size_t element_bytes) {
  std::ptrdiff_t offset = 0;
  for (std::size_t i = 0; i < part.size(); ++i) {
    offset += static_cast<std::ptrdiff_t>(part[i].begin - held[i].begin) * strides[i];
  }
  return offset * static_cast<std::ptrdiff_t>(element_bytes);
}

/// A run of kBytes, unless that is 0, is copied without a call.
template <std::size_t kBytes>
void copy_runs(std::span<const CopyLoop> loops, std::size_t bytes, const std::byte* from,
               std::byte* to) {
  const CopyLoop outer = loops.empty() ? CopyLoop{1, 0, 0} : loops.front();
  for (std::ptrdiff_t i = 0; i < outer.count; ++i) {
    const std::byte* source = from + i * outer.from_step;
    std::byte* target = to + i * outer.to_step;
    if (loops.size() > 1) {
      copy_runs<kBytes>(loops.subspan(1), bytes, source, target);
    } else {
      std::memcpy(target, source, kBytes == 0 ? bytes : kBytes);
    }
  }
}

void copy_nest(const Reshape::Loops& nest, const std::byte* from, std::byte* to) {
  const std::size_t bytes = nest.run_bytes;
  if (bytes == 4) return copy_runs<4>(nest.loops, bytes, from, to);
  if (bytes == 8) return copy_runs<8>(nest.loops, bytes, from, to);
  if (bytes == 16) return copy_runs<16>(nest.loops, bytes, from, to);
  copy_runs<0>(nest.loops, bytes, from, to);
}

}  // namespace

std::vector<Region> message_regions(const Region& region, const Order& order, std::size_t most) {
  if (volume(region) <= std::max<std::size_t>(most, 1)) return {region};
  const std::size_t outer =
      *std::ranges::find_if(order, [&](std::size_t i) { return region[i].size() > 1; });
  std::vector<Region> parts = message_regions(part_of(region, outer, 0, 2), order, most);
  for (Region& part : message_regions(part_of(region, outer, 1, 2), order, most)) {
    parts.push_back(std::move(part));
  }
  return parts;
}

// A message has 2^30 bytes at most, so each count fits an int. Steps are MPI_Aint, of either sign.
Reshape::Datatype::Datatype(const Loops& nest) {
  MPI_Type_contiguous(static_cast<int>(nest.run_bytes), MPI_BYTE, &type_);
  for (std::size_t i = nest.loops.size(); i-- > 0;) {
    MPI_Datatype inner = type_;
    MPI_Type_create_hvector(static_cast<int>(nest.loops[i].count), 1, nest.loops[i].from_step,
                            inner, &type_);
    MPI_Type_free(&inner);
  }
  MPI_Type_commit(&type_);
}

Reshape::Datatype::~Datatype() {
  if (type_ != MPI_DATATYPE_NULL && mpi_is_running()) MPI_Type_free(&type_);
}

Reshape::Reshape(MPI_Comm comm, const TiledArray& from, const TiledArray& to,
                 std::size_t element_bytes, const Order& order)
    : comm_(comm) {
  const int rank = rank_in(comm);
  const int ranks = size_of(comm);
  const std::size_t most = message_limit() / element_bytes;
  const auto add = [&](std::vector<Message>& messages, const TiledArray& own, const Tiling& others,
                       int peer) {
    const Region& held = own.tiling[rank];
    if (shared_volume(held, others[peer]) == 0) return;
    for (const Region& part : message_regions(intersection(held, others[peer]), order, most)) {
      messages.push_back(
          {peer, byte_offset(part, held, own.strides, element_bytes),
           Datatype(loops_over(part, own.strides, own.strides, element_bytes, order))});
    }
  };
  // Each rank starts with its neighbour, so that they do not all send to one at once.
  for (int distance = 1; distance < ranks; ++distance) {
    add(sends_, from, to.tiling, (rank + distance) % ranks);
    add(receives_, to, from.tiling, (rank + ranks - distance) % ranks);
  }
  requests_.resize(sends_.size() + receives_.size());

  const Region kept = intersection(from.tiling[rank], to.tiling[rank]);
  if (volume(kept) == 0) return;
  kept_ = loops_over(kept, from.strides, to.strides, element_bytes, order);
  kept_from_ = byte_offset(kept, from.tiling[rank], from.strides, element_bytes);
  kept_to_ = byte_offset(kept, to.tiling[rank], to.strides, element_bytes);
}

void Reshape::run(const void* from, void* to) {
  const auto* source = static_cast<const std::byte*>(from);
  auto* target = static_cast<std::byte*>(to);
  MPI_Request* request = requests_.data();
  for (const Message& message : receives_) {
    MPI_Irecv(target + message.offset, 1, message.type.get(), message.peer, kReshapeTag, comm_,
              request++);
  }
  for (const Message& message : sends_) {
    MPI_Isend(source + message.offset, 1, message.type.get(), message.peer, kReshapeTag, comm_,
              request++);
  }
  if (kept_.run_bytes != 0) copy_nest(kept_, source + kept_from_, target + kept_to_);
  if (requests_.empty()) return;
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
}

}  // namespace prismfft::parallel::boxes
