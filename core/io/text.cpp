#include "core/io/text.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

using namespace std::string_view_literals;

/// Scene and BVH files begin with ASCII, so without a byte-order mark the zero bytes tell the encoding.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

/// Appends to `out` as much of `in` as is valid, and returns how many bytes that was.
std::size_t convert_valid_part(std::string_view in, const char* from, const char* to, std::string& out) {
  iconv_t converter = ::iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw InputError(fmt::format("this system cannot read {}", from));
  const std::size_t before = out.size();
  out.resize(before + 2 * in.size());
  char* source = const_cast<char*>(in.data());
  char* target = out.data() + before;
  std::size_t unread = in.size();
  std::size_t room = 2 * in.size();
  ::iconv(converter, &source, &unread, &target, &room);
  ::iconv_close(converter);
  out.resize(out.size() - room);
  return in.size() - unread;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& source) {
  std::string converted;
  if (const char* encoding = wide_encoding(bytes)) {
    const std::size_t read = convert_valid_part(bytes, encoding, "UTF-8", converted);
    if (read < bytes.size()) throw InputError(fmt::format("{}, byte {}: not valid {} text", source, read, encoding));
    bytes = converted;
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  // DOS editors and some copying tools pad the end.
  while (bytes.ends_with('\0') || bytes.ends_with('\x1A')) bytes.remove_suffix(1);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    throw InputError(fmt::format("{}, byte {}: binary data in what should be a text file", source, zero));
  }
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t end = bytes.find('\r'); end != std::string_view::npos; end = bytes.find('\r')) {
    text += bytes.substr(0, end);
    bytes.remove_prefix(end + 1);
    if (!bytes.starts_with('\n')) text += '\n';
  }
  text += bytes;
  return text;
}

std::string valid_utf8(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) return std::string(text);
  std::string out;
  while (true) {
    std::string wide;
    const std::size_t sound = convert_valid_part(text, "UTF-8", "UTF-16LE", wide);
    out += text.substr(0, sound);
    if (sound == text.size()) return out;
    out += '?';
    text.remove_prefix(sound + 1);
  }
}

std::string one_line(std::string_view message) {
  constexpr std::size_t kLongestMessage = 240;
  std::string line = valid_utf8(trimmed(message).substr(0, kLongestMessage));
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' '; }, ' ');
  return line;
}

}  // namespace understudy
