#include "core/io/npz.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <charconv>
#include <memory>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/io/bytes.h"

namespace understudy {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";
constexpr std::size_t kLargestNpy = std::size_t{512} << 20U;  // Bytes, unpacked.

using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;
using ZipArchive = std::unique_ptr<zip_t, void (*)(zip_t*)>;

/// The archive takes a share in the source.
ZipArchive open_zip(const ZipSource& source, int flags) {
  ZipArchive archive(source ? zip_open_from_source(source.get(), flags, nullptr) : nullptr, zip_discard);
  if (!archive) throw InputError("damaged, cut short or not a NumPy archive");
  zip_source_keep(source.get());
  return archive;
}

/// What follows a key of the header, from `opening` up to `closing`.
std::string_view npy_field(std::string_view header, std::string_view key, char opening, char closing) {
  const std::size_t at = header.find(key);
  const std::size_t start = at == std::string_view::npos ? at : header.find(opening, at + key.size());
  return start == std::string_view::npos ? "" : header.substr(start + 1, header.find(closing, start + 1) - start - 1);
}

/// The header, and what follows it.
std::pair<std::string_view, std::string_view> npy_parts(std::string_view bytes, const std::string& name) {
  const auto refusal = [&name](const char* cause) { return InputError(name + cause); };
  if (bytes.size() < 12 || !bytes.starts_with(kNpyMagic)) throw refusal(" is damaged");
  const std::size_t start = bytes[6] == 1 ? 10 : 12;
  const std::size_t length = start == 10 ? number_at<std::uint16_t>(bytes, 8) : number_at<std::uint32_t>(bytes, 8);
  if (start + length > bytes.size()) throw refusal(" is cut short");
  return {bytes.substr(start, length), bytes.substr(start + length)};
}

}  // namespace

std::optional<std::string_view> npy_pickle(std::string_view bytes) {
  const auto [header, data] = npy_parts(bytes, "its array");
  return npy_field(header, "'descr'", '\'', '\'') == "|O" ? std::optional(data) : std::nullopt;
}

NumberArray parse_npy(std::string_view bytes, const std::string& name) {
  const auto refusal = [&name](const char* cause) { return InputError(name + cause); };
  const auto [header, data] = npy_parts(bytes, name);
  const std::string_view type = npy_field(header, "'descr'", '\'', '\'');
  if (type != "<f4" && type != "<f8" && type != "<i4" && type != "<i8") {
    throw refusal(" must be an array of 32-bit or 64-bit numbers; pickled objects are not read");
  }
  const std::size_t size = type[2] - '0';
  NumberArray array;
  std::size_t count = 1;
  for (const std::string& word : words_of(npy_field(header, "'shape'", '(', ')'))) {
    std::uint32_t extent = 0;
    if (word == "l") continue;  // Python 2 wrote long integers so.
    if (std::from_chars(word.data(), word.data() + word.size(), extent).ec != std::errc()) throw refusal(" is damaged");
    array.shape.push_back(extent);
    if ((count *= extent) > data.size()) throw refusal(" is cut short");
  }
  if (count * size > data.size() || array.shape.size() > 8) throw refusal(" is cut short");
  const bool by_columns = trimmed(npy_field(header, "'fortran_order'", ':', ',')) == "True";
  array.values.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t place = by_columns ? 0 : i;
    for (std::size_t axis = 0, rest = i; by_columns && axis < array.shape.size(); rest /= array.shape[axis++]) {
      place = place * array.shape[axis] + rest % array.shape[axis];
    }
    const double value = type == "<f4"   ? number_at<float>(data, 4 * i)
                         : type == "<f8" ? number_at<double>(data, 8 * i)
                         : type == "<i4" ? number_at<std::int32_t>(data, 4 * i)
                                         : static_cast<double>(number_at<std::int64_t>(data, 8 * i));
    if (!(std::abs(value) < 1e9)) throw refusal(" holds a number that is not finite");
    array.values[place] = static_cast<float>(value);
  }
  return array;
}

std::string npy_file(std::string_view type, std::string_view shape, std::string_view data, bool by_columns) {
  std::string file = std::string(kNpyMagic) + '\1';
  file.append(3, '\0');
  file +=
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': {}, }} ", type, by_columns ? "True" : "False", shape);
  pad_to(file, 64, ' ');
  file.back() = '\n';
  const auto header_size = static_cast<std::uint16_t>(file.size() - 10);
  std::memcpy(&file[8], &header_size, sizeof header_size);
  return file.append(data);
}

std::string encode_npz_archive(const std::map<std::string, std::string>& files) {
  constexpr zip_uint16_t kEarliestDate = 0x21;
  const auto check = [](bool done) {
    if (!done) throw InputError("the archive could not be made");
  };
  const ZipSource memory(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  ZipArchive archive = open_zip(memory, ZIP_TRUNCATE);
  for (const auto& [key, bytes] : files) {
    zip_source_t* source = zip_source_buffer(archive.get(), bytes.data(), bytes.size(), 0);
    const zip_int64_t index = zip_file_add(archive.get(), (key + ".npy").c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    check(index >= 0 && zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0 &&
          zip_file_set_dostime(archive.get(), index, 0, kEarliestDate, 0) == 0);
  }
  check(zip_close(archive.get()) == 0);
  (void)archive.release();
  check(zip_source_open(memory.get()) == 0 && zip_source_seek(memory.get(), 0, SEEK_END) == 0);
  std::string bytes(zip_source_tell(memory.get()), '\0');
  check(zip_source_seek(memory.get(), 0, SEEK_SET) == 0 &&
        zip_source_read(memory.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

std::map<std::string, NumberArray> read_npz_arrays(std::string_view bytes, const std::vector<std::string>& keys) {
  const ZipSource memory(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
  const ZipArchive archive = open_zip(memory, ZIP_RDONLY);
  std::map<std::string, NumberArray> arrays;
  for (const std::string& key : keys) {
    zip_stat_t facts;
    if (zip_stat(archive.get(), (key + ".npy").c_str(), 0, &facts) != 0) continue;
    if (facts.size > kLargestNpy) throw InputError(in_quotes(key) + " is larger than the limit of 512 MB");
    // Deflate packs at most 1,032 to 1.
    std::string file(std::min<std::size_t>(facts.size, 1032 * bytes.size()), '\0');
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry(zip_fopen_index(archive.get(), facts.index, 0),
                                                                  zip_fclose);
    char past_end = 0;  // Reading it checks the checksum.
    if (!entry || zip_fread(entry.get(), file.data(), file.size()) != std::ssize(file) ||
        zip_fread(entry.get(), &past_end, 1) != 0) {
      throw InputError(in_quotes(key) + " is damaged");
    }
    arrays[key] = parse_npy(file, in_quotes(key));
  }
  return arrays;
}

}  // namespace understudy
