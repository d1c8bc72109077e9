// Decides which cells of a CSV file are the signal, and reads them.
#include <fmt/core.h>

#include <algorithm>
#include <complex>
#include <initializer_list>
#include <optional>
#include <stdexcept>
#include <utility>

#include "io/arrays/array_reader.hpp"
#include "io/arrays/csv_array.hpp"
#include "io/arrays/long_csv.hpp"
#include "io/arrays/wide_csv.hpp"
#include "io/csv/csv_preamble.hpp"
#include "io/csv/csv_rows.hpp"

namespace prismfft::io {
namespace {

class CsvArrayReader final : public ArrayReader {
 public:
  CsvArrayReader(TextPieces file, const std::string& column) : file_(std::move(file)) {
    refuse_total_row();
    // The columns of a pandas table are numbered unless it was given names.
    const bool numbered =
        head().columns() > 1 && head().text(0, 0).empty() && head().text(0, 1) == "0";
    if (head().header().empty() && numbered) label_rows_ = 1;
    info_.dimensions = {file_.rows() - label_rows_};
    if (!column.empty()) {
      columns_ = {chosen_column(column)};
    } else if (head().header().empty()) {
      take_unnamed_columns();
    } else {
      take_named_columns();
    }
    if (imaginary_column_ || has_complex_cells()) info_.type = DataType::complex128;
    remark_on_skipped_lines();
    if (!file_.doubt().empty()) remarks_.push_back(file_.doubt());
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    double* next = std::get<std::span<double>>(into).data();
    const std::size_t width = columns_.size();
    std::size_t cell = first + label_rows_ * width;
    const std::size_t end = cell + count;
    for (const LongCsv::Piece& piece : file_.pieces()) {
      const std::size_t own_end = std::min(end, (piece.first_row + piece.rows) * width);
      if (cell >= own_end) continue;
      const CsvTable table = file_.table_of(piece);
      for (; cell < own_end; ++cell) {
        const std::size_t row = cell / width - piece.first_row;
        check_indices(table, row, cell);
        const std::complex<double> value = value_at(table, row, columns_[cell % width]);
        *next++ = value.real();
        if (info_.is_complex()) *next++ = value.imag();
      }
    }
  }

 private:
  const CsvTable& head() const { return file_.head(); }

  void refuse_total_row() const {
    const CsvTable& tail = file_.tail();
    const std::string_view label = tail.text(tail.rows() - 1, 0);
    if (!is_total_label(label)) return;
    throw std::runtime_error(fmt::format("{}: the row '{}' sums up the others; remove it",
                                         tail.place(tail.rows() - 1), label));
  }

  /// A sample that is missing or mistyped can look like a title or an empty row.
  void remark_on_skipped_lines() {
    if (head().line(0) > (head().header().empty() ? 1U : 2U)) {
      remarks_.push_back(fmt::format(
          "the numbers start at line {}; any titles, settings and units above are skipped",
          head().line(0)));
    }
    if (head().columns() == 1 && file_.first_gap() > 0) {
      remarks_.push_back(fmt::format("lines without a number are left out, the first being line {}",
                                     file_.first_gap()));
    }
  }

  std::complex<double> value_at(const CsvTable& table, std::size_t row, std::size_t column) const {
    if (imaginary_column_) {
      return {table.number(row, column), table.number(row, *imaginary_column_)};
    }
    if (info_.is_complex()) {
      if (const auto value = complex_cell(table.text(row, column))) return *value;
    }
    return table.number(row, column);
  }

  bool has_complex_cells() const {
    for (std::size_t row = 0; row < head().rows(); ++row) {
      for (const std::size_t column : columns_) {
        if (complex_cell(head().text(row, column))) return true;
      }
    }
    return false;
  }

  bool holds_only_words(std::size_t column) const {
    for (std::size_t row = 0; row < head().rows(); ++row) {
      if (head().text(row, column).find_first_of("0123456789+-.(\u2212") == 0) return false;
    }
    return true;
  }

  std::size_t chosen_column(const std::string& wanted) const {
    if (const auto named = head().find_column(wanted)) return *named;
    for (std::size_t column = 0; column < head().columns(); ++column) {
      if (wanted == std::to_string(column + 1)) return column;
    }
    // The line above a header such as "seconds,volts" may have been a title.
    const auto& units = head().units();
    if (std::ranges::count(units, csv_column_name(wanted)) == 1) {
      return std::ranges::find(units, csv_column_name(wanted)) - units.begin();
    }
    refuse_columns("it has no column '" + wanted + "'");
  }

  [[noreturn]] void refuse_columns(const std::string& reason) const {
    std::string names;
    for (const std::string& name : head().header()) names += name.empty() ? "" : name + ", ";
    throw std::invalid_argument(fmt::format("{}: {}; choose one with --column: {:.400}{}1 to {}{}",
                                            file_.name(), reason, names, names.empty() ? "" : "or ",
                                            head().columns(),
                                            file_.doubt().empty() ? "" : "; " + file_.doubt()));
  }

  void take_unnamed_columns() {
    // Where a row of labels was found, the first column holds labels too.
    for (std::size_t column = label_rows_; column < head().columns(); ++column) {
      columns_.push_back(column);
    }
    if (columns_.size() == 2 && !has_complex_cells()) {
      imaginary_column_ = columns_.back();
      columns_.pop_back();
      remarks_.emplace_back(
          "its two unnamed columns are read as real and imaginary parts; --column picks one");
    } else if (columns_.size() > 1) {
      if (info_.dimensions.front() == 1) info_.dimensions.clear();
      info_.dimensions.push_back(columns_.size());
    }
  }

  std::optional<std::size_t> first_column_of(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
      if (const auto column = head().find_column(name)) return column;
    }
    return {};
  }

  bool has_time_unit() const {
    return !head().units().empty() && is_unit_of_rows(head().units().front());
  }

  void take_named_columns() {
    while (const auto axis = head().find_column(csv_axis_column(axes_.size()))) {
      if (axes_.size() == kMostAxes) {
        throw std::runtime_error(
            fmt::format("{}: its axes are past the limit of {}", file_.name(), kMostAxes));
      }
      axes_.push_back(*axis);
    }
    if (!axes_.empty()) take_shape_from(file_.tail());

    const auto re = first_column_of({"real", "re"});
    const auto im = first_column_of({"imag", "im", "imaginary"});
    if (re && im) {
      columns_ = {*re};
      imaginary_column_ = im;
      return;
    }
    for (std::size_t column = 0; column < head().columns(); ++column) {
      const bool labels = head().columns() > 1 && (labels_csv_rows(head().header()[column]) ||
                                                   (column == 0 && has_time_unit()));
      if (!labels && std::ranges::count(axes_, column) == 0) columns_.push_back(column);
    }
    if (columns_.size() > 1) {
      std::erase_if(columns_, [&](std::size_t column) { return holds_only_words(column); });
    }
    if (columns_.size() != 1) refuse_columns("any of its columns could be the signal");
    remarks_.push_back(
        fmt::format("the signal is the column named '{:.40}'", head().header()[columns_[0]]));
  }

  void take_shape_from(const CsvTable& last) {
    const std::size_t row = last.rows() - 1;
    info_.dimensions.clear();
    for (const std::size_t column : axes_) {
      const double index =
          std::clamp(last.number(row, column), 0.0, static_cast<double>(file_.rows()));
      info_.dimensions.push_back(static_cast<std::size_t>(index) + 1);
    }
    if (info_.values() != file_.rows()) refuse_indices(last, row);
  }

  void check_indices(const CsvTable& table, std::size_t row, std::size_t flat_index) const {
    for (std::size_t axis = axes_.size(); axis-- > 0; flat_index /= info_.dimensions[axis]) {
      const auto index = static_cast<double>(flat_index % info_.dimensions[axis]);
      if (table.number(row, axes_[axis]) != index) refuse_indices(table, row);
    }
  }

  [[noreturn]] static void refuse_indices(const CsvTable& table, std::size_t row) {
    throw std::runtime_error(
        table.place(row) +
        ": the indices must count through the whole array from 0, in row-major order");
  }

  LongCsv file_;
  std::size_t label_rows_ = 0;
  std::vector<std::size_t> axes_;
  std::vector<std::size_t> columns_;  ///< one for each value of a row
  std::optional<std::size_t> imaginary_column_;
};

}  // namespace

ArrayReaderPtr open_csv_array(const std::filesystem::path& path, const CsvChoice& choice,
                              std::size_t piece_bytes) {
  if (choice.column.empty()) {
    // Parsed, a cell takes many times the bytes of its text.
    if (auto wide = open_wide_csv({path, piece_bytes / 4, choice.skipped_lines})) return wide;
  }
  return std::make_unique<CsvArrayReader>(TextPieces(path, piece_bytes, choice.skipped_lines),
                                          choice.column);
}

}  // namespace prismfft::io
