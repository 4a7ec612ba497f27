#include "core/language/normalise.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <span>

namespace understudy {
namespace {

using CodePoint = utf8proc_int32_t;

enum class Glyph { Dropped, Space, Mark, Ideograph, Letter };

Glyph glyph_of(CodePoint point) {
  constexpr std::array<std::array<CodePoint, 2>, 4> kIdeographs = {
      {{0x3400, 0x4DBF}, {0x4E00, 0x9FFF}, {0xF900, 0xFAFF}, {0x20000, 0x2FA1F}}};
  constexpr CodePoint kReplacement = 0xFFFD;
  const utf8proc_category_t kind = utf8proc_category(point);
  if (point == '\t' || point == '\n' || point == '\r') return Glyph::Space;
  if (kind >= UTF8PROC_CATEGORY_ZS && kind <= UTF8PROC_CATEGORY_ZP) return Glyph::Space;
  if (kind >= UTF8PROC_CATEGORY_CC || kind == UTF8PROC_CATEGORY_MN || point == kReplacement) return Glyph::Dropped;
  if (kind >= UTF8PROC_CATEGORY_PC && kind <= UTF8PROC_CATEGORY_PO) return Glyph::Mark;
  if (point < 0x80 && std::isalnum(point) == 0) return Glyph::Mark;
  const auto holds = [point](const auto& range) { return point >= range[0] && point <= range[1]; };
  return std::ranges::any_of(kIdeographs, holds) ? Glyph::Ideograph : Glyph::Letter;
}

}  // namespace

std::vector<Token> split_text(std::string_view text) {
  std::vector<Token> tokens;
  bool within = false;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t begin = at;
    CodePoint point = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data() + at),
                                         static_cast<utf8proc_ssize_t>(text.size() - at), &point);
    at += std::max<utf8proc_ssize_t>(length, 1);
    if (length <= 0) continue;
    std::array<CodePoint, 8> parts{};
    const auto count = utf8proc_decompose_char(point, parts.data(), parts.size(), UTF8PROC_DECOMPOSE, nullptr);
    for (const CodePoint part : std::span(parts).first(std::clamp<std::size_t>(count, 0, parts.size()))) {
      const Glyph glyph = glyph_of(part);
      if (glyph == Glyph::Dropped) continue;
      if (glyph != Glyph::Space && (glyph != Glyph::Letter || !within))
        tokens.push_back({{}, begin, at, glyph == Glyph::Mark});
      within = glyph == Glyph::Letter;
      if (glyph == Glyph::Space) continue;
      std::array<utf8proc_uint8_t, 4> bytes{};
      tokens.back().text.append(bytes.begin(),
                                bytes.begin() + utf8proc_encode_char(utf8proc_tolower(part), bytes.data()));
      tokens.back().end = at;
    }
  }
  return tokens;
}

}  // namespace understudy
