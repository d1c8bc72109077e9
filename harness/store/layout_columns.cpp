#include <fmt/core.h>

#include <charconv>
#include <climits>
#include <stdexcept>

#include "harness/store/layout.hpp"

namespace prismfft::harness {
namespace {

template <typename Number>
std::vector<Number> split_numbers(std::string_view text, char separator) {
  std::vector<Number> numbers;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at != end;) {
    const auto [next, error] = std::from_chars(at, end, numbers.emplace_back());
    if (error != std::errc{} || (next != end && *next != separator)) {
      throw std::runtime_error(fmt::format("'{}' is not a list of numbers", text));
    }
    at = next == end ? end : next + 1;
  }
  return numbers;
}

Status status_from_name(std::string_view name) {
  for (const Status status :
       {Status::ok, Status::wrong, Status::failed, Status::skipped, Status::too_slow}) {
    if (status_name(status) == name) return status;
  }
  throw std::runtime_error(fmt::format("'{}' is not a status", name));
}

int stored_count(std::int64_t value) {
  if (value < 1 || value > INT_MAX) throw std::runtime_error(fmt::format("{} is no count", value));
  return static_cast<int>(value);
}

template <std::string Case::*Member>
constexpr CaseColumn<std::string> case_text(const char* name, const char* description) {
  return {name, description, [](const Result& row) { return row.what.*Member; },
          [](Result& row, const std::string& text) { row.what.*Member = text; }};
}

/// An analysis has no type, form or mode, so its cell is empty.
template <typename Enum, Enum Case::*Member>
constexpr CaseColumn<std::string> transform_name(const char* name, const char* description) {
  return {name, description,
          [](const Result& row) {
            return std::string(row.what.is_batch() ? "" : name_of(row.what.*Member));
          },
          [](Result& row, const std::string& text) {
            if (!text.empty()) row.what.*Member = from_name<Enum>(text);
          }};
}

template <typename Enum, Enum Problem::*Member>
constexpr CaseColumn<std::string> problem_name(const char* name, const char* description,
                                               std::int64_t since_version) {
  return {name, description,
          [](const Result& row) {
            return std::string(row.what.is_batch() ? "" : name_of(row.what.problem.*Member));
          },
          [](Result& row, const std::string& text) {
            if (!text.empty()) row.what.problem.*Member = from_name<Enum>(text);
          },
          since_version};
}

constexpr CaseColumn<std::string> kTextColumns[] = {
    case_text<&Case::algorithm>("algorithm", "one of ours or a peer; empty for an analysis"),
    {"shape", "the dimensions of one transform, such as 1024 or 512x512; with axes, of the array",
     [](const Result& row) { return shape_text(row.what.problem); },
     [](Result& row, const std::string& text) {
       row.what.problem.shape = split_numbers<std::size_t>(text, 'x');
     }},
    {"axes", "the axes of the shape that are transformed, such as 0,2; empty for all",
     [](const Result& row) { return axes_text(row.what.problem); },
     [](Result& row, const std::string& text) {
       if (text.empty()) return;
       row.what.problem.axes = parse_axes(text);
       row.what.problem = canonical(row.what.problem);
     },
     2},
    problem_name<DataType, &Problem::type>("type", "float32 and float64 are real input", 1),
    problem_name<Kind, &Problem::kind>("kind", "fourier, dct1 to dct4, dst1 to dst4, or hartley",
                                       2),
    transform_name<Mode, &Case::mode>("mode", "how the transform runs in parallel"),
    {"distribution", "how work is shared among ranks; empty where the mode has no choice",
     [](const Result& row) {
       return std::string(row.what.distribution ? name_of(*row.what.distribution) : "");
     },
     [](Result& row, const std::string& text) {
       if (!text.empty()) row.what.distribution = from_name<Distribution>(text);
     }},
    transform_name<Form, &Case::form>("form", "vector or scalar, as asked for"),
    case_text<&Case::recipe>("radices",
                             "the radix schedule or recipe asked for; empty for the default"),
    case_text<&Case::analysis>("analysis", "the batch analysis; empty for a transform"),
    case_text<&Case::method>("method", "the analysis's method"),
    case_text<&Case::inputs>("inputs", "the analysis's inputs, as the sweep names them"),
    case_text<&Case::variant>("variant", "whatever else sets the case apart"),
    {"slowdowns", "how many times slower each rank was made, to stand in for an uneven cluster",
     [](const Result& row) { return slowdowns_text(row.what.slowdowns); },
     [](Result& row, const std::string& text) {
       row.what.slowdowns = split_numbers<double>(text, ',');
     }},
    case_text<&Case::block>("block", "the name of the sweep's block"),
    {"status", "ok, wrong, failed, skipped or too-slow",
     [](const Result& row) { return std::string(status_name(row.status)); },
     [](Result& row, const std::string& text) { row.status = status_from_name(text); }},
    {"reason", "why the status is not ok", [](const Result& row) { return row.reason; },
     [](Result& row, const std::string& text) { row.reason = text; }},
    {"ran", "the form and schedule that really ran", [](const Result& row) { return row.ran; },
     [](Result& row, const std::string& text) { row.ran = text; }},
    {"recipe", "the plan that really ran, as PlanOptions::recipe takes it",
     [](const Result& row) { return row.recipe; },
     [](Result& row, const std::string& text) { row.recipe = text; }, 2},
    {"inputs_stamp", "changes with the names, sizes or times of an analysis's files",
     [](const Result& row) { return row.inputs_stamp; },
     [](Result& row, const std::string& text) { row.inputs_stamp = text; }, 2},
};

constexpr CaseColumn<std::int64_t> kIntegerColumns[] = {
    {"size", "points in one transform; 0 for an analysis",
     [](const Result& row) { return static_cast<std::int64_t>(points_of(row.what.problem)); },
     nullptr},
    {"batch", "transforms in one call",
     [](const Result& row) { return static_cast<std::int64_t>(batch_of(row.what.problem)); },
     [](Result& row, const std::int64_t& value) {
       if (value < 1) throw std::runtime_error(fmt::format("{} is no batch", value));
       // With axes, it follows from the shape.
       if (value == 1 || !row.what.problem.axes.empty()) return;
       row.what.problem = batched(std::move(row.what.problem), static_cast<std::size_t>(value));
     }},
    {"inverse", "1 for an inverse transform",
     [](const Result& row) { return std::int64_t{row.what.inverse}; },
     [](Result& row, const std::int64_t& value) { row.what.inverse = value != 0; }},
    {"ranks", "MPI ranks that took part",
     [](const Result& row) { return std::int64_t{row.what.ranks}; },
     [](Result& row, const std::int64_t& value) { row.what.ranks = stored_count(value); }},
    {"threads", "threads on each rank",
     [](const Result& row) { return std::int64_t{row.what.threads}; },
     [](Result& row, const std::int64_t& value) { row.what.threads = stored_count(value); }},
    {"oversubscribed", "1 if there were more ranks and threads than cores to run them",
     [](const Result& row) { return std::int64_t{row.oversubscribed}; },
     [](Result& row, const std::int64_t& value) { row.oversubscribed = value != 0; }},
};

}  // namespace

std::span<const CaseColumn<std::string>> text_columns() { return kTextColumns; }

std::span<const CaseColumn<std::int64_t>> integer_columns() { return kIntegerColumns; }

std::filesystem::path part_path(const std::filesystem::path& first_file, std::size_t part) {
  if (part == 0) return first_file;
  return std::filesystem::path(first_file).replace_extension(fmt::format(".part{}.h5", part + 1));
}

}  // namespace prismfft::harness
