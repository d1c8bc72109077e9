// Records as a table, CSV or JSON.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/record.hpp"

namespace prismfft::io {

enum class RecordFormat { table, csv, json };

/// A table for any name but "csv" and "json".
RecordFormat record_format_named(std::string_view name);

using RecordVisitor = std::function<void(const support::Record&)>;
/// Shows each record to the visitor, in the same order every time that it is called.
using RecordSource = std::function<void(const RecordVisitor&)>;

/// Gives `write` the text a row at a time, so that the records need not fit in memory. The columns
/// of a table or CSV are `columns`, then the other fields in the order in which they first appear.
void write_records(const RecordSource& records, RecordFormat format,
                   std::vector<std::string> columns,
                   const std::function<void(std::string_view)>& write);

/// The same text, whole.
std::string format_records(std::span<const support::Record> records, RecordFormat format);

/// Writes and flushes. Throws std::runtime_error if that fails, as on a full disk.
void write_standard_output(std::string_view text);

}  // namespace prismfft::io
