// A batch's records as HDF5: one dataset for each field, one element for each record.
#pragma once

#include <string>
#include <vector>

#include "io/records/record_writer.hpp"

namespace prismfft::io {

/// Replaces `path` by a whole file. `columns` get a dataset even if no record has them.
void write_hdf5_records(const std::string& path, const std::string& analysis,
                        const RecordSource& records, const std::vector<std::string>& columns);

}  // namespace prismfft::io
