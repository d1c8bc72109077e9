// Moves an array from one tiling to another. MPI reads and writes the arrays where they lie, by
// derived datatypes, so there are no buffers here.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <utility>
#include <vector>

#include "parallel/boxes/region.hpp"

namespace prismfft::parallel::boxes {

/// The region in parts of at most `most` elements, or of one.
std::vector<Region> message_regions(const Region& region, const Order& order, std::size_t most);

class Reshape {
 public:
  /// Not collective. Elements travel in `order`, on which the ranks must agree, as on
  /// message_limit(). It is quickest if that is their order in memory.
  Reshape(MPI_Comm comm, const TiledArray& from, const TiledArray& to, std::size_t element_bytes,
          const Order& order);

  /// Waits only for the ranks whose boxes meet this one's. The arrays do not overlap.
  void run(const void* from, void* to);

  std::size_t messages() const { return requests_.size(); }

  /// Nested loops over two arrays, outermost first, around a run of consecutive bytes.
  struct Loops {
    struct Loop {
      std::ptrdiff_t count;
      std::ptrdiff_t from_step;
      std::ptrdiff_t to_step;
    };
    std::vector<Loop> loops{};
    std::size_t run_bytes = 0;
  };

 private:
  class Datatype {
   public:
    explicit Datatype(const Loops& nest);
    Datatype(Datatype&& other) noexcept : type_(std::exchange(other.type_, MPI_DATATYPE_NULL)) {}
    ~Datatype();
    MPI_Datatype get() const { return type_; }

   private:
    MPI_Datatype type_ = MPI_DATATYPE_NULL;
  };

  struct Message {
    int peer;
    std::ptrdiff_t offset;
    Datatype type;
  };

  MPI_Comm comm_;
  std::vector<Message> sends_;
  std::vector<Message> receives_;
  std::vector<MPI_Request> requests_;
  Loops kept_;  ///< what stays on this rank
  std::ptrdiff_t kept_from_ = 0;
  std::ptrdiff_t kept_to_ = 0;
};

}  // namespace prismfft::parallel::boxes
