#include "core/retarget/bone_label.h"

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <vector>

#include "core/base/words.h"

namespace understudy {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// Splits at everything but ASCII letters, and where the case changes as in "LeftUpLeg" or "LHip".
std::vector<std::string> words_in(std::string_view name) {
  const auto upper = [&name](std::size_t i) { return i < name.size() && name[i] >= 'A' && name[i] <= 'Z'; };
  const auto lower = [&name](std::size_t i) { return i < name.size() && name[i] >= 'a' && name[i] <= 'z'; };
  std::vector<std::string> words;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= name.size(); ++i) {
    const bool letter = upper(i) || lower(i);
    if (letter && !(upper(i) && i > start && (lower(i - 1) || lower(i + 1)))) continue;
    if (i > start) words.push_back(lowercase(name.substr(start, i - start)));
    start = letter ? i : i + 1;
  }
  return words;
}

/// Takes the side out of a word that has it joined on, as "leftarm" and "lfemur" do.
BoneLabel::Side split_side(std::string& word) {
  using Side = BoneLabel::Side;
  for (const std::string_view prefix : {"left", "right", "l", "r"}) {
    if (!word.starts_with(prefix)) continue;
    const std::string rest = word.substr(prefix.size());
    if (prefix.size() == 1 &&
        !is_one_of(rest, {"",       "femur", "tibia", "foot",  "toes", "toe",      "clavicle", "humerus",  "radius",
                          "wrist",  "hand",  "hip",   "thigh", "shin", "knee",     "ankle",    "shoulder", "elbow",
                          "collar", "shldr", "calf",  "arm",   "leg",  "upperarm", "forearm"})) {
      continue;
    }
    word = rest;
    return prefix.front() == 'l' ? Side::Left : Side::Right;
  }
  return Side::Middle;
}

/// Undoes the ways in which exporters spell a character that they do not allow: FBXASC032, _x0020_ and %20.
std::string unescaped(std::string_view name) {
  struct Escape {
    std::string_view opening;
    std::size_t digits;
    int base;
  };
  std::string plain(name);
  for (const auto& [opening, digits, base] : {Escape{"FBXASC", 3, 10}, Escape{"_x", 4, 16}, Escape{"%", 2, 16}}) {
    for (std::size_t at = plain.find(opening); at != std::string::npos; at = plain.find(opening, at + 1)) {
      if (at + opening.size() + digits > plain.size()) break;
      const char* first = plain.data() + at + opening.size();
      int code = 0;
      if (std::from_chars(first, first + digits, code, base).ptr != first + digits) continue;
      plain.replace(at, opening.size() + digits, 1, code > 0 && code < 128 ? static_cast<char>(code) : '_');
    }
  }
  return plain;
}

}  // namespace

BoneLabel label_of(std::string_view spelt) {
  const std::string name = unescaped(spelt);
  BoneLabel label;
  // MakeHuman joins bones that do not touch by connectors, which it names after the second.
  label.helper = name.starts_with("__");
  if (name.find("左") != std::string::npos) label.side = BoneLabel::Side::Left;
  if (name.find("右") != std::string::npos) label.side = BoneLabel::Side::Right;
  for (std::string word : words_in(name.substr(name.find_last_of(":|") + 1))) {
    if (const BoneLabel::Side side = split_side(word); side != BoneLabel::Side::Middle) label.side = side;
    label.deforms = label.deforms || word == "def";
    label.twists = label.twists || word == "twist" || word == "roll";
    label.ik = label.ik || word == "ik";
    label.helper = label.helper || is_one_of(word, {"ik", "mch", "vis", "pole", "ctrl", "twist", "tweak", "end", "nub",
                                                    "leaf", "roll", "target"});
    if (is_one_of(word, {"", "def", "bend", "joint", "jnt", "bone", "bn", "bind", "stretch", "x", "m", "c"})) continue;
    label.last_two = label.last + word;
    label.last = word;
  }
  return label;
}

}  // namespace understudy
