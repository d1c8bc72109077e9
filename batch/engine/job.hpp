// What the batch runner spreads: a function from one file to records. Nothing here needs MPI.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/record.hpp"

namespace prismfft::batch {

struct BatchInput {
  /// The file as the user knows it: the operand, followed by its place in that folder.
  std::string name;
  /// The place alone, such as "b01/p003/1.ppm": unique in the batch and never leaving a folder that
  /// it is joined to, so it can name the files made from this one.
  std::string relative_name;
  /// Where to open it, as a seekable file. On a node that cannot see the user's file this is a
  /// nameless copy of the bytes that rank 0 sent, so take the extension from `name`.
  std::string path;
  /// `name` from the root of rank 0's file system, for what its folders say about the file.
  std::string full_name{};
  /// For records too many to hold: call it from the analysing thread. They come before those that
  /// are returned, and are dropped if the file fails.
  std::function<void(const support::Record&)> emit{};
  /// For what the user should know of this file, which the text need not name.
  std::function<void(const std::string&)> warn{};
};

/// A file made beside the records, such as a plot. Rank 0 writes it, and makes its folder.
struct Attachment {
  std::string path;
  std::string bytes;
};

struct BatchOutput {
  /// Any number. The runner puts the field `file` first in each. Commands do not print a field
  /// whose name begins with "_".
  std::vector<support::Record> records;
  std::vector<Attachment> attachments{};
};

struct BatchJob {
  std::string name;
  /// Everything besides the file that decides the output. A resumed run keeps earlier results only
  /// if this is unchanged.
  std::string settings;
  /// What is taken from a folder, in lower case, such as ".wav". A file that is named itself is
  /// always tried.
  std::vector<std::string> extensions;
  /// Fields after `file` that the output has columns for even when no file gives a record.
  std::vector<std::string> fields;
  /// Called from several threads at once. An exception becomes the file's `error` record; its text
  /// need not name the file.
  std::function<BatchOutput(const BatchInput&)> analyse;
};

}  // namespace prismfft::batch
