#include "core/export/fbx_records.h"

#include "core/io/bytes.h"

namespace understudy {
namespace {

constexpr std::uint32_t kFbxVersion = 7400;
constexpr std::size_t kEmptyRecord = 13;  // Bytes; it ends a list of records.

// The footer's code is derived from the file's id and creation time, so the three are fixed together.
constexpr std::string_view kFbxFileId = "\x28\xB3\x2A\xEB\xB6\x24\xCC\xC2\xBF\xC8\xB0\x2A\xA9\x2B\xFC\xF1";
constexpr std::string_view kFbxCreationTime = "1970-01-01 10:00:00:000";
constexpr std::string_view kFbxFooterCode = "\xFA\xBC\xAB\x09\xD0\xC8\xD4\x66\xB1\x76\xFB\x83\x1C\xF7\x26\x7E";
constexpr std::string_view kFbxEndMark = "\xF8\x5A\x8C\x6A\xDE\xF5\xD9\x7E\xEC\xE9\x0C\xE3\x75\x8F\x29\x0B";

}  // namespace

FbxRecords::FbxRecords() : bytes_("Kaydara FBX Binary  ") { put(bytes_, '\0', '\x1A', '\0', kFbxVersion); }

void FbxRecords::write_identity() {
  leaf("FileId", std::as_bytes(std::span(kFbxFileId)));
  leaf("CreationTime", kFbxCreationTime);
}

std::string FbxRecords::finish() {
  bytes_.append(kEmptyRecord, '\0');
  bytes_ += kFbxFooterCode;
  bytes_.append(4, '\0');
  bytes_.append(16 - bytes_.size() % 16, '\0');
  put(bytes_, kFbxVersion);
  bytes_.append(120, '\0');
  bytes_ += kFbxEndMark;
  return std::move(bytes_);
}

void FbxRecords::begin(std::string_view name) {
  open_.push_back(bytes_.size());
  bytes_.append(12, '\0');
  put(bytes_, static_cast<std::uint8_t>(name.size()));
  bytes_ += name;
  values_start_ = bytes_.size();
}

void FbxRecords::end_values(std::size_t count) {
  patch(open_.back() + 4, count);
  patch(open_.back() + 8, bytes_.size() - values_start_);
}

void FbxRecords::finish_record(bool with_children) {
  if (with_children) bytes_.append(kEmptyRecord, '\0');
  patch(open_.back(), bytes_.size());
  open_.pop_back();
}

void FbxRecords::patch(std::size_t offset, std::size_t number) {
  const std::uint32_t narrow = size32(number);
  std::memcpy(&bytes_[offset], &narrow, sizeof narrow);
}

void FbxRecords::value(bool on) { put(bytes_, 'C', on ? 'T' : '\0'); }
void FbxRecords::value(std::int32_t number) { put(bytes_, 'I', number); }
void FbxRecords::value(std::int64_t number) { put(bytes_, 'L', number); }
void FbxRecords::value(double number) { put(bytes_, 'D', number); }

void FbxRecords::value(std::string_view text) {
  put(bytes_, 'S', size32(text.size()));
  bytes_ += text;
}

void FbxRecords::value(std::span<const std::byte> raw) {
  put(bytes_, 'R', size32(raw.size()));
  bytes_.append(reinterpret_cast<const char*>(raw.data()), raw.size());
}

void FbxRecords::array(char type, std::size_t count, std::span<const std::byte> content) {
  constexpr std::uint32_t kUncompressed = 0;
  put(bytes_, type, size32(count), kUncompressed, size32(content.size()));
  if (!content.empty()) bytes_.append(reinterpret_cast<const char*>(content.data()), content.size());
}

}  // namespace understudy
