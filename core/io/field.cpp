#include "core/io/field.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/words.h"

namespace understudy {
namespace {

std::string as_keyword(std::string_view text) {
  std::string word = lowercase(trimmed(text));
  std::ranges::replace_if(
      word, [](char c) { return c == ' ' || c == '-'; }, '_');
  return word;
}

std::string_view kind_in_words(Json::Kind kind) {
  constexpr std::array<std::string_view, 7> kWords = {"null",   "true or false", "a number", "text in quotes",
                                                      "a list", "an object",     "JSON"};
  return kWords[static_cast<std::size_t>(kind)];
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, replace}));
    }
  }
  return row.back();
}

}  // namespace

std::string offer(std::string_view wrong, const std::vector<std::string_view>& names) {
  constexpr std::size_t kMostListed = 50;
  constexpr std::size_t kComparedLetters = 40;
  if (names.empty()) return "; there are none";
  const std::string typed = lowercase(wrong.substr(0, kComparedLetters));
  std::string guess;
  std::size_t nearest = typed.size() > 3 ? 3 : 2;
  for (const std::string_view name : names) {
    const std::size_t distance = edit_distance(typed, lowercase(name.substr(0, kComparedLetters)));
    if (distance >= nearest) continue;
    nearest = distance;
    guess = " (did you mean " + in_quotes(name) + "?)";
  }
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kMostListed); ++i)
    list += (i > 0 ? ", " : "") + in_quotes(names[i]);
  if (names.size() > kMostListed) list += fmt::format(" and {} more", names.size() - kMostListed);
  return guess + "; the choices are " + list;
}

std::vector<std::string_view> all_joint_names() {
  std::vector<std::string_view> names(kJointCount);
  for (int joint = 0; joint < kJointCount; ++joint) names[joint] = joint_name(joint);
  return names;
}

void Field::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}, line {}{}{}: {}", *source_, line(), path_.empty() ? "" : ", ", path_, cause));
}

Field Field::child(const Json& value, const std::string& step) const {
  Field field(value, *source_);
  field.path_ = path_ + (path_.empty() || step.starts_with('[') ? "" : ".") + step;
  return field;
}

void Field::expect(Json::Kind kind) const {
  if (value_->kind == kind) return;
  const std::string found = value_->kind == Json::Kind::Text ? "the text " + in_quotes(value_->text)
                                                             : std::string(kind_in_words(value_->kind));
  fail(fmt::format("must be {}, not {}", kind_in_words(kind), found));
}

std::optional<Field> Field::find(std::string_view name) const {
  expect(Json::Kind::Object);
  for (const Json& member : value_->items) {
    if (member.kind != Json::Kind::Null && as_keyword(member.key) == name) return child(member, std::string(name));
  }
  return std::nullopt;
}

Field Field::operator[](std::string_view name) const {
  std::optional<Field> member = find(name);
  if (!member) fail("the field " + in_quotes(name) + " is missing");
  return *member;
}

std::vector<Field> Field::members() const {
  expect(Json::Kind::Object);
  std::vector<Field> fields;
  fields.reserve(value_->items.size());
  for (const Json& member : value_->items) fields.push_back(child(member, in_quotes(member.key)));
  return fields;
}

void Field::allow_only(const std::vector<std::string_view>& names, const std::string& owner) const {
  expect(Json::Kind::Object);
  std::vector<std::string> seen;
  for (const Json& member : value_->items) {
    Field here = *this;
    here.value_ = &member;
    std::string name = as_keyword(member.key);
    if (std::ranges::find(names, name) == names.end()) {
      here.fail(owner + " has no field " + in_quotes(member.key) + offer(name, names));
    }
    if (std::ranges::find(seen, name) != seen.end()) here.fail("the field " + in_quotes(name) + " is given twice");
    seen.push_back(std::move(name));
  }
}

std::vector<Field> Field::items(std::size_t most) const {
  expect(Json::Kind::List);
  const std::size_t count = value_->items.size();
  if (count > most) fail(fmt::format("has {} items, and the limit is {}", count, most));
  std::vector<Field> fields;
  fields.reserve(count);
  for (std::size_t i = 0; i < count; ++i) fields.push_back(child(value_->items[i], fmt::format("[{}]", i)));
  return fields;
}

std::vector<Field> Field::items_of(std::string_view name, std::size_t most) const {
  const std::optional<Field> list = find(name);
  return list ? list->items(most) : std::vector<Field>();
}

bool Field::on() const {
  expect(Json::Kind::Switch);
  return value_->number != 0;
}

const std::string& Field::text() const {
  expect(Json::Kind::Text);
  return value_->text;
}

double Field::number(double lowest, double highest) const {
  expect(Json::Kind::Number);
  const double value = value_->number;
  if (value < lowest || value > highest) fail(fmt::format("must be from {:g} to {:g}, not {}", lowest, highest, value));
  return value;
}

float Field::real(float lowest, float highest) const {
  // The bounds as they are written, so that 0.01 is not less than 0.01F.
  return static_cast<float>(number(Json(lowest).number, Json(highest).number));
}

int Field::whole(int lowest, int highest) const {
  const double value = number(lowest, highest);
  if (value != std::floor(value)) fail(fmt::format("must be a whole number, not {}", value));
  return static_cast<int>(value);
}

Vec3 Field::vec3(float lowest, float highest) const {
  expect(Json::Kind::List);
  if (value_->items.size() != 3) fail(fmt::format("must have 3 numbers, not {}", value_->items.size()));
  Vec3 out;
  int axis = 0;
  for (const Field& part : items(3)) out[axis++] = part.real(lowest, highest);
  return out;
}

std::size_t Field::choice(const std::vector<std::string_view>& names, const std::string& what) const {
  const auto found = std::ranges::find(names, as_keyword(text()));
  if (found == names.end()) fail("unknown " + what + " " + in_quotes(text()) + offer(text(), names));
  return static_cast<std::size_t>(found - names.begin());
}

Joint Field::joint() const { return static_cast<Joint>(choice(all_joint_names(), "joint")); }

}  // namespace understudy
