#include "parallel/distributed/panel_exchange.hpp"

#include <cstring>

#include "parallel/runtime/tags.hpp"

namespace prismfft::parallel {
namespace {

constexpr std::size_t kPanelsInFlight = 3;
constexpr std::size_t kRowsFetchedAhead = 8;

// The bytes of the panel of `columns` that lie in the range `held` of the matrix.
Range bytes_in_panel(const Panels& panels, Range columns, Range held) {
  const auto before = [&](std::size_t index) {
    const std::size_t column = std::clamp(index % panels.columns(), columns.begin, columns.end);
    return index / panels.columns() * columns.size() + (column - columns.begin);
  };
  return {before(held.begin) * panels.value_bytes(), before(held.end) * panels.value_bytes()};
}

// Copies those bytes between the held values and `packed`, in whichever direction constness allows.
template <typename Held, typename Packed>
void copy_panel_part(const Panels& panels, Range columns, Range held, Held* values, Packed* packed,
                     detail::Team* team) {
  if (held.size() == 0 || columns.size() == 0) return;
  constexpr bool kPacks = std::is_const_v<Held>;
  const std::size_t width = panels.columns();
  const std::size_t unit = panels.value_bytes();
  const std::size_t first_row = held.begin / width;
  const std::size_t rows = (held.end - 1) / width + 1 - first_row;
  detail::share(team, rows, [&](std::size_t from, std::size_t to, int) {
    const std::size_t start = std::max(held.begin, (first_row + from) * width);
    Packed* next = packed + bytes_in_panel(panels, columns, {held.begin, start}).size();
    for (std::size_t row = from; row < to; ++row) {
      const std::size_t begin = std::max(held.begin, (first_row + row) * width + columns.begin);
      const std::size_t end = std::min(held.end, (first_row + row) * width + columns.end);
      if (begin >= end) continue;
      Held* run = values + (begin - held.begin) * unit;
      const std::size_t bytes = (end - begin) * unit;
      // Rows are pages apart, where the processor does not look ahead by itself.
      if (row + kRowsFetchedAhead + 1 < rows) {
        for (std::size_t line = 0; line < std::min<std::size_t>(bytes, 512); line += 64) {
          __builtin_prefetch(run + kRowsFetchedAhead * width * unit + line, kPacks ? 0 : 1, 2);
        }
      }
      if constexpr (kPacks) {
        std::memcpy(next, run, bytes);
      } else {
        std::memcpy(run, next, bytes);
      }
      next += bytes;
    }
  });
}

// Each rank starts with its neighbour, so that they do not all turn to rank 0 at once.
template <typename Visit>
void for_each_other_rank(const Crew& crew, const Visit& visit) {
  for (int step = 1; step < crew.ranks(); ++step) visit((crew.rank() + step) % crew.ranks());
}

}  // namespace

PanelExchange::PanelExchange(Crew& crew, std::span<const Panels> uses, std::size_t most_held)
    : crew_(crew) {
  std::size_t rounds = 1;
  std::size_t panel_bytes = 0;
  std::size_t staging_bytes = 0;
  for (const Panels& panels : uses) {
    std::size_t others_columns = 0;
    for_each_other_rank(crew, [&](int other) { others_columns += panels.widest(other); });
    const std::size_t staged =
        std::min(most_held, (most_held / panels.columns() + 1) * others_columns);
    rounds = std::max(rounds, panels.rounds());
    panel_bytes =
        std::max(panel_bytes, panels.rows() * panels.widest(crew.rank()) * panels.value_bytes());
    staging_bytes = std::max(staging_bytes, staged * panels.value_bytes());
  }
  for (std::size_t i = 0; i < std::min(rounds, kPanelsInFlight); ++i) {
    slots_.push_back({detail::AlignedVector<std::byte>(panel_bytes),
                      detail::AlignedVector<std::byte>(staging_bytes), Transfers(crew.comm())});
  }
}

void PanelExchange::start_gather(const Panels& panels, std::size_t round, const Layout& layout,
                                 const void* held) {
  Slot& into = slot(round);
  const Range own_columns = panels.panel(round, crew_.rank());
  const Range own_values = layout.of(crew_.rank());
  const auto* values = static_cast<const std::byte*>(held);
  crew_.ledger().communicate([&] {
    std::byte* staged = into.staging.data();
    for_each_other_rank(crew_, [&](int other) {
      const Range columns = panels.panel(round, other);
      const std::size_t bytes = bytes_in_panel(panels, columns, own_values).size();
      copy_panel_part(panels, columns, own_values, values, staged, crew_.team());
      crew_.send(into.transfers, staged, bytes, other, kGatherTag);
      staged += bytes;
    });
    copy_panel_part(panels, own_columns, own_values, values,
                    into.panel.data() + bytes_in_panel(panels, own_columns, own_values).begin,
                    crew_.team());
    for_each_other_rank(crew_, [&](int other) {
      const Range part = bytes_in_panel(panels, own_columns, layout.of(other));
      into.transfers.receive(into.panel.data() + part.begin, part.size(), other, kGatherTag);
    });
    const Range padding =
        bytes_in_panel(panels, own_columns, {layout.total(), panels.rows() * panels.columns()});
    std::fill_n(into.panel.data() + padding.begin, padding.size(), std::byte{0});
  });
}

void PanelExchange::start_scatter(const Panels& panels, std::size_t round, const Layout& layout,
                                  void* held) {
  Slot& from = slot(round);
  const std::byte* panel = from.panel.data();
  const Range own_columns = panels.panel(round, crew_.rank());
  const Range own_values = layout.of(crew_.rank());
  crew_.ledger().communicate([&] {
    for_each_other_rank(crew_, [&](int other) {
      const Range part = bytes_in_panel(panels, own_columns, layout.of(other));
      crew_.send(from.transfers, panel + part.begin, part.size(), other, kScatterTag);
    });
    copy_panel_part(panels, own_columns, own_values, static_cast<std::byte*>(held),
                    panel + bytes_in_panel(panels, own_columns, own_values).begin, crew_.team());
    std::byte* staged = from.staging.data();
    for_each_other_rank(crew_, [&](int other) {
      const Range part = bytes_in_panel(panels, panels.panel(round, other), own_values);
      from.transfers.receive(staged, part.size(), other, kScatterTag);
      staged += part.size();
    });
  });
}

void PanelExchange::finish_scatter(const Panels& panels, std::size_t round, const Layout& layout,
                                   void* held) {
  const Range own_values = layout.of(crew_.rank());
  const std::byte* staged = slot(round).staging.data();
  crew_.ledger().communicate([&] {
    for_each_other_rank(crew_, [&](int other) {
      const Range columns = panels.panel(round, other);
      copy_panel_part(panels, columns, own_values, static_cast<std::byte*>(held), staged,
                      crew_.team());
      staged += bytes_in_panel(panels, columns, own_values).size();
    });
  });
}

void PanelExchange::start_handover(const Panels& panels, std::size_t round, const Panels& next,
                                   void* blocks) {
  Slot& from = slot(round);
  const Range own_columns = panels.panel(round, crew_.rank());
  const Range own_rows = next.columns_of(crew_.rank());
  const std::size_t row_bytes = own_columns.size() * panels.value_bytes();
  const std::size_t column_bytes = own_rows.size() * panels.value_bytes();
  auto* const target = static_cast<std::byte*>(blocks);
  crew_.ledger().communicate([&] {
    for_each_other_rank(crew_, [&](int other) {
      const Range rows = next.columns_of(other);
      crew_.send(from.transfers, from.panel.data() + rows.begin * row_bytes,
                 rows.size() * row_bytes, other, kHandoverTag);
    });
    std::copy_n(from.panel.data() + own_rows.begin * row_bytes, own_rows.size() * row_bytes,
                target + own_columns.begin * column_bytes);
    for_each_other_rank(crew_, [&](int other) {
      const Range columns = panels.panel(round, other);
      from.transfers.receive(target + columns.begin * column_bytes, columns.size() * column_bytes,
                             other, kHandoverTag);
    });
  });
}

std::size_t PanelExchange::bytes() const {
  return slots_.size() * (slots_[0].panel.size() + slots_[0].staging.size());
}

}  // namespace prismfft::parallel
