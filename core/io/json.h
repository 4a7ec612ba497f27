#pragma once

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace understudy {

/// A JSON value that remembers the line it was read from and the order of its members.
class Json {
 public:
  enum class Kind { Null, Switch, Number, Text, List, Object, Verbatim };

  Json() = default;
  Json(bool on) : kind(Kind::Switch), number(on ? 1 : 0) {}
  Json(double value) : kind(Kind::Number), number(value) {}
  /// Written with the fewest digits that give the same float back.
  Json(float value);
  template <std::integral Whole>
  Json(Whole value) : Json(static_cast<double>(value)) {}
  Json(std::string value) : kind(Kind::Text), text(std::move(value)) {}
  Json(std::string_view value) : Json(std::string(value)) {}
  Json(const char* value) : Json(std::string(value)) {}
  Json(const Json&);
  Json(Json&&) noexcept;
  Json& operator=(const Json&);
  Json& operator=(Json&&) noexcept;
  ~Json();

  [[nodiscard]] static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});
  [[nodiscard]] static Json list(std::initializer_list<Json> values = {});
  /// A list of anything that can be looped over.
  template <typename Range>
  [[nodiscard]] static Json list_of(const Range& values) {
    Json out = list();
    for (const auto& value : values) out.push(value);
    return out;
  }
  /// Text that is JSON already.
  [[nodiscard]] static Json verbatim(std::string json);

  /// Adds a member to an object.
  void set(std::string_view name, Json value);
  /// Adds an item to a list, and returns its index.
  int push(Json value);

  /// The outer `open_levels` levels get a line for each item; deeper ones are written on one line.
  [[nodiscard]] std::string dump(int open_levels = 0) const;

  Kind kind = Kind::Null;
  double number = 0;
  std::string text;
  std::vector<Json> items;  ///< Of a list or an object.
  std::string key;          ///< Its name, if it is an object's member.
  int line = 0;
};

/// Takes UTF-8, with comments allowed. Throws InputError, naming `source` and the line.
[[nodiscard]] Json parse_json(std::string_view text, const std::string& source, int deepest);

}  // namespace understudy
