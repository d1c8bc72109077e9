#include "harness/store/show.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "harness/store/scaling.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

using support::Field;
using support::Record;
using support::Value;

constexpr std::string_view kMainFields[] = {
    "algorithm",       "size",      "type",    "mode",        "ranks",        "threads",
    "distribution",    "status",    "seconds", "seconds_low", "seconds_high", "memory_bytes",
    "multiplications", "additions", "error",   "speedup"};

/// Shown in a brief listing when some case has something to say in them.
constexpr std::string_view kTellingFields[] = {
    "shape",           "axes",   "kind",   "batch",   "inverse",   "form",           "radices",
    "analysis",        "method", "inputs", "variant", "slowdowns", "oversubscribed", "efficiency",
    "serial_fraction", "reason"};

void append_scaling(Record& record, const std::string& prefix, const Scaling& scaling) {
  record.push_back({prefix + "speedup", real_value(scaling.speedup)});
  record.push_back({prefix + "efficiency", real_value(scaling.efficiency)});
  record.push_back({prefix + "serial_fraction", real_value(scaling.serial_fraction)});
}

Record full_record(const Run& run, const Result& result, const Baselines& baselines,
                   const std::string& baseline) {
  Record record = case_record(result.what);
  record.push_back({"status", text_value(status_name(result.status))});
  record.push_back({"oversubscribed", result.oversubscribed});
  for (const FigureColumn<Result>& column : result_figures()) {
    record.push_back({column.name, figure_value(result.*column.member)});
  }
  record.push_back({"samples", static_cast<std::int64_t>(result.samples.size())});
  record.push_back({"gflops", real_value(achieved_gflops(result))});
  record.push_back({"nominal_gflops", real_value(nominal_gflops(result))});
  record.push_back({"baseline", result.what.is_batch() ? "sequential" : baseline});
  append_scaling(record, "", baselines.strong(run, result));
  append_scaling(record, "weak_", baselines.weak(run, result));
  record.push_back({"ran", text_value(result.ran)});
  record.push_back({"block", text_value(result.what.block)});
  record.push_back({"run", run.info.id});
  record.push_back({"reason", text_value(result.reason)});
  record.push_back({"recipe", text_value(result.recipe)});
  record.push_back({"peer", is_peer(result.what)});
  return record;
}

/// Where each wanted field is in a full record.
std::vector<std::size_t> wanted_places(const Record& full, const ShowOptions& options) {
  std::vector<std::size_t> places;
  for (const std::string& name : options.fields) {
    const auto found = std::ranges::find(full, name, &Field::name);
    if (found == full.end()) {
      std::vector<std::string_view> valid;
      valid.reserve(full.size());
      for (const Field& field : full) valid.emplace_back(field.name);
      throw std::invalid_argument(
          fmt::format("results have no field '{}'; choose from {}", name, support::joined(valid)));
    }
    places.push_back(static_cast<std::size_t>(found - full.begin()));
  }
  for (std::size_t place = 0; options.fields.empty() && place < full.size(); ++place) {
    const std::string& name = full[place].name;
    if (!options.brief || std::ranges::count(kMainFields, name) > 0 ||
        std::ranges::count(kTellingFields, name) > 0) {
      places.push_back(place);
    }
  }
  return places;
}

bool is_idle(const Field& field) {
  if (const auto* text = std::get_if<std::string>(&field.value)) {
    if (field.name == "shape") return text->find('x') == std::string::npos;
    if (field.name == "kind") return *text == name_of(Kind::fourier);
    return field.name == "form" && *text == name_of(Form::vector);
  }
  return field.value == Value() || field.value == Value(false) ||
         (field.name == "batch" && field.value == Value(std::int64_t{1}));
}

}  // namespace

Value text_value(std::string_view text) { return text.empty() ? Value() : std::string(text); }

Value real_value(Figure figure) { return figure ? Value(*figure) : Value(); }

Value figure_value(Figure figure) {
  constexpr double kLargestExact = 0x1p53;
  if (figure && std::abs(*figure) <= kLargestExact && std::trunc(*figure) == *figure) {
    return static_cast<std::int64_t>(*figure);
  }
  return real_value(figure);
}

Record case_record(const Case& measured) {
  const auto of_transform = [&](const Value& value) {
    return measured.is_batch() ? Value() : value;
  };
  const auto points = static_cast<std::int64_t>(points_of(measured.problem));
  return {
      {"algorithm", text_value(measured.algorithm)},
      {"size", points > 0 ? Value(points) : Value()},
      {"type", of_transform(text_value(name_of(measured.problem.type)))},
      {"mode", of_transform(text_value(name_of(measured.mode)))},
      {"ranks", std::int64_t{measured.ranks}},
      {"threads", std::int64_t{measured.threads}},
      {"distribution", text_value(measured.distribution ? name_of(*measured.distribution) : "")},
      {"shape", text_value(shape_text(measured.problem))},
      {"batch", of_transform(static_cast<std::int64_t>(batch_of(measured.problem)))},
      {"inverse", of_transform(measured.inverse)},
      {"form", of_transform(text_value(name_of(measured.form)))},
      {"radices", text_value(measured.recipe)},
      {"analysis", text_value(measured.analysis)},
      {"method", text_value(measured.method)},
      {"inputs", text_value(measured.inputs)},
      {"variant", text_value(measured.variant)},
      {"slowdowns", text_value(slowdowns_text(measured.slowdowns))},
      {"axes", text_value(axes_text(measured.problem))},
      {"kind", of_transform(text_value(name_of(measured.problem.kind)))}};
}

void shorten_for_table(std::vector<Record>& records, std::span<const std::string_view> kept) {
  for (std::size_t place = records.empty() ? 0 : records.front().size(); place-- > 0;) {
    if (std::ranges::count(kept, records.front()[place].name) > 0) continue;
    if (!std::ranges::all_of(records, [&](const Record& row) { return is_idle(row[place]); })) {
      continue;
    }
    for (Record& row : records) row.erase(row.begin() + static_cast<std::ptrdiff_t>(place));
  }
  for (Record& row : records) {
    for (Field& field : row) {
      auto* number = std::get_if<double>(&field.value);
      if (number == nullptr || !std::isnormal(*number)) continue;
      const double unit = std::pow(10, std::floor(std::log10(std::abs(*number))) - 3);
      *number = std::round(*number / unit) * unit;
    }
  }
}

io::RecordSource show_records(std::span<const Run> runs, const ShowOptions& options) {
  const auto baselines = std::make_shared<const Baselines>(runs, options.baseline);
  const auto places = wanted_places(full_record({}, {}, *baselines, options.baseline), options);
  const auto each_case = [=](const io::RecordVisitor& visit) {
    Record record(places.size());
    for (const Run& run : runs) {
      for (const Result& result : run.results) {
        const Record full = full_record(run, result, *baselines, options.baseline);
        for (std::size_t i = 0; i < places.size(); ++i) record[i] = full[places[i]];
        visit(record);
      }
    }
  };
  if (!options.brief || !options.fields.empty()) return each_case;
  std::vector<Record> records;
  each_case([&](const Record& record) { records.push_back(record); });
  shorten_for_table(records, kMainFields);
  return [table = std::move(records)](const io::RecordVisitor& visit) {
    std::ranges::for_each(table, visit);
  };
}

std::vector<Record> run_records(std::span<const Run> runs) {
  std::vector<Record> records;
  for (const Run& run : runs) {
    Record& record = records.emplace_back(
        Record{{"run", run.info.id},
               {"started", run.info.started},
               {"complete", run.info.complete},
               {"cases", static_cast<std::int64_t>(run.results.size())},
               {"resumes", text_value(run.info.series == run.info.id ? "" : run.info.series)}});
    record.insert(record.end(), run.info.platform.begin(), run.info.platform.end());
    record.insert(record.end(), run.info.build.begin(), run.info.build.end());
  }
  return records;
}

}  // namespace prismfft::harness
