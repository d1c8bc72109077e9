#include "batch/engine/journal.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "batch/engine/wire.hpp"

namespace prismfft::batch {
namespace {

constexpr std::string_view kJournalTitle = "prismfft batch journal 1\n";
constexpr std::string_view kAnyJournalTitle = "prismfft batch journal ";
constexpr std::size_t kFrameHeadBytes = 16;
// The first byte of a body.
constexpr char kResultFrame = 'r';
constexpr char kPartFrame = 'p';

// 64-bit FNV-1a.
std::uint64_t journal_checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

struct JournalEntry {
  std::string_view name;
  std::string_view relative_name;
  FileStamp stamp;
  bool failed = false;
  std::vector<std::string> attachments;
  std::string_view records;
  std::string_view part_offsets;
};

JournalEntry parse_journal_entry(std::string_view body) {
  WireReader in(body.substr(1));
  return {in.text(), in.text(), {in.number(), in.number()}, in.number() != 0, in.texts(),
          in.text(), in.text()};
}

bool still_holds(const JournalEntry& entry, const ListedFile& file) {
  return !entry.failed && file.error.empty() && entry.stamp == file.stamp &&
         entry.relative_name == file.relative_name &&
         std::ranges::all_of(entry.attachments,
                             [](const std::string& path) { return stamp_of(path).has_value(); });
}

}  // namespace

Journal::Journal(const std::string& path, const BatchJob& job, std::size_t files)
    : path_(path.empty() ? "the temporary journal" : path),
      identity_(WireWriter().text(job.name).text(job.settings).texts(job.fields).take()),
      file_(path.empty() ? std::make_unique<OpenFile>()
                         : std::make_unique<OpenFile>(path, O_RDWR | O_CREAT)),
      end_(file_->size()),
      offsets_(files) {
  if (!file_->try_lock()) throw std::runtime_error(path_ + " is in use by another run");
  if (!kAnyJournalTitle.starts_with(file_->read(0, kAnyJournalTitle.size()))) {
    throw std::runtime_error(path_ + " is not a batch journal; move it or choose another output");
  }
}

void Journal::restart() {
  file_->truncate(0);
  file_->write(0, kJournalTitle);
  end_ = kJournalTitle.size();
  append(identity_);
}

std::optional<std::string> Journal::resume(const std::vector<ListedFile>& files) {
  const auto start_again = [&](const char* reason) {
    restart();
    return path_ + reason + ", so every file is analysed";
  };
  if (end_ == 0) return start_again(" holds no earlier run");
  if (!kJournalTitle.starts_with(file_->read(0, kJournalTitle.size()))) {
    return start_again(" is of another version");
  }
  const auto identity = body_at(kJournalTitle.size());
  if (!identity) return start_again(" is truncated or damaged");
  if (identity != identity_) return start_again(" has other settings");

  std::uint64_t offset = kJournalTitle.size() + kFrameHeadBytes + identity_.size();
  for (std::optional<std::string> body; (body = body_at(offset));
       offset += kFrameHeadBytes + body->size()) {
    if (!body->starts_with(kResultFrame)) continue;
    const JournalEntry entry = parse_journal_entry(*body);
    const auto file = std::ranges::lower_bound(
        files, entry.name, {}, [](const ListedFile& f) { return std::string_view(f.name); });
    if (file != files.end() && file->name == entry.name) {
      offsets_[file - files.begin()] = still_holds(entry, *file) ? offset : 0;
    }
  }
  if (end_ == offset) return {};
  end_ = offset;
  file_->truncate(end_);
  return fmt::format(
      "{} is truncated or damaged from byte {}, so the results after that are redone", path_, end_);
}

void Journal::add_part(std::size_t index, std::string_view records) {
  parts_[index].push_back(end_);
  append(kPartFrame + std::string(records));
}

void Journal::add(std::size_t index, const ListedFile& file, bool failed,
                  const std::vector<std::string>& attachments, std::string_view records) {
  WireWriter part_offsets;
  if (const auto parts = parts_.extract(index); parts && !failed) {
    for (const std::uint64_t offset : parts.mapped()) part_offsets.number(offset);
  }
  WireWriter body;
  body.text(file.name)
      .text(file.relative_name)
      .number(file.stamp.bytes)
      .number(file.stamp.modified);
  body.number(failed ? 1 : 0).texts(attachments).text(records).text(part_offsets.take());
  offsets_[index] = end_;
  append(kResultFrame + body.take());
}

void Journal::for_each(const std::function<void(const support::Record&)>& visit) const {
  for (const std::uint64_t offset : offsets_) {
    const std::string body = sound_body_at(offset);
    const JournalEntry entry = parse_journal_entry(body);
    const auto visit_all = [&](std::string_view bytes) {
      for (WireReader records(bytes); !records.done();) {
        support::Record record = records.record();
        record.insert(record.begin(), {"file", std::string(entry.name)});
        visit(record);
      }
    };
    for (WireReader parts(entry.part_offsets); !parts.done();) {
      visit_all(sound_body_at(parts.number()).substr(1));
    }
    visit_all(entry.records);
  }
}

std::string Journal::sound_body_at(std::uint64_t offset) const {
  auto body = body_at(offset);
  if (!body) throw std::runtime_error(path_ + " was damaged during the run");
  return std::move(*body);
}

std::optional<std::string> Journal::body_at(std::uint64_t offset) const {
  const std::string head = file_->read(offset, kFrameHeadBytes);
  if (head.size() < kFrameHeadBytes) return {};
  WireReader in(head);
  const std::uint64_t length = in.number();
  if (length > end_ - offset - kFrameHeadBytes) return {};
  std::string body = file_->read(offset + kFrameHeadBytes, length);
  if (journal_checksum(body) != in.number()) return {};
  return body;
}

void Journal::append(std::string_view body) {
  file_->write(end_, WireWriter().number(body.size()).number(journal_checksum(body)).take());
  file_->write(end_ + kFrameHeadBytes, body);
  end_ += kFrameHeadBytes + body.size();
}

}  // namespace prismfft::batch
