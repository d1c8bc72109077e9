#include "io/records/record_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <utility>

#include "support/escape.hpp"

namespace prismfft::io {
namespace {

std::string text_cell(std::string_view text, RecordFormat format) {
  if (format == RecordFormat::json) return support::quote_json(text);
  return format == RecordFormat::csv ? support::quote_csv(text) : support::escape_terminal(text);
}

std::string cell_of(const support::Value& value, RecordFormat format) {
  const bool json = format == RecordFormat::json;
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return std::to_string(*integer);
  if (const auto* text = std::get_if<std::string>(&value)) return text_cell(*text, format);
  if (const auto* number = std::get_if<double>(&value); number && std::isfinite(*number)) {
    return format == RecordFormat::table ? fmt::format("{:.6g}", *number)
                                         : fmt::format("{}", *number);
  }
  if (const auto* list = std::get_if<std::vector<std::string>>(&value)) {
    std::string joined;
    for (const std::string& item : *list) {
      if (&item != list->data()) joined += json ? ", " : " ";
      joined += json ? support::quote_json(item) : item;
    }
    return json ? "[" + joined + "]" : text_cell(joined, format);
  }
  return json ? "null" : "";
}

void write_json_records(const RecordSource& records,
                        const std::function<void(std::string_view)>& write) {
  bool first = true;
  records([&](const support::Record& record) {
    std::string text = std::exchange(first, false) ? "[\n  {" : ",\n  {";
    for (const support::Field& field : record) {
      if (&field != record.data()) text += ", ";
      text += support::quote_json(field.name) + ": " + cell_of(field.value, RecordFormat::json);
    }
    write(text + '}');
  });
  write(first ? "[]\n" : "\n]\n");
}

std::size_t characters_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; }));
}

std::size_t column_of(const std::string& name, std::vector<std::string>& columns) {
  const auto column = static_cast<std::size_t>(std::ranges::find(columns, name) - columns.begin());
  if (column == columns.size()) columns.push_back(name);
  return column;
}

std::string line_of(const std::vector<std::string>& cells, const std::vector<std::size_t>& widths,
                    RecordFormat format) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    line += cells[i];
    if (format == RecordFormat::table) line.append(widths[i] + 2 - characters_in(cells[i]), ' ');
    if (format == RecordFormat::csv && i + 1 < cells.size()) line += ',';
  }
  if (format == RecordFormat::table) line.erase(line.find_last_not_of(' ') + 1);
  return line + '\n';
}

}  // namespace

RecordFormat record_format_named(std::string_view name) {
  if (name == "json") return RecordFormat::json;
  return name == "csv" ? RecordFormat::csv : RecordFormat::table;
}

void write_records(const RecordSource& records, RecordFormat format,
                   std::vector<std::string> columns,
                   const std::function<void(std::string_view)>& write) {
  if (format == RecordFormat::json) return write_json_records(records, write);
  std::vector<std::size_t> widths(columns.size());
  records([&](const support::Record& record) {
    for (const support::Field& field : record) {
      const std::size_t column = column_of(field.name, columns);
      widths.resize(columns.size());
      if (format != RecordFormat::table) continue;
      widths[column] = std::max(widths[column], characters_in(cell_of(field.value, format)));
    }
  });
  if (columns.empty()) return;

  std::vector<std::string> cells(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    cells[i] = text_cell(columns[i], format);
    widths[i] = std::max(widths[i], characters_in(cells[i]));
  }
  write(line_of(cells, widths, format));
  records([&](const support::Record& record) {
    std::ranges::fill(cells, "");
    for (const support::Field& field : record) {
      cells.at(column_of(field.name, columns)) = cell_of(field.value, format);
    }
    write(line_of(cells, widths, format));
  });
}

std::string format_records(std::span<const support::Record> records, RecordFormat format) {
  std::string text;
  write_records([&](const RecordVisitor& visit) { std::ranges::for_each(records, visit); }, format,
                {}, [&](std::string_view part) { text += part; });
  return text;
}

void write_standard_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
}

}  // namespace prismfft::io
