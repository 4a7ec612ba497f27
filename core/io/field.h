#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/json.h"
#include "core/motion/skeleton.h"

namespace understudy {

/// A value within a JSON document. Whatever is asked of it that it cannot give throws an InputError that names the
/// file, the line and the path to the value. The document and `source` must outlive it.
class Field {
 public:
  Field(const Json& root, const std::string& source) : value_(&root), source_(&source) {}

  [[noreturn]] void fail(const std::string& cause) const;

  /// A member, in any letter case. Null counts as absent.
  [[nodiscard]] std::optional<Field> find(std::string_view name) const;
  /// A member that must be there.
  [[nodiscard]] Field operator[](std::string_view name) const;
  [[nodiscard]] std::vector<Field> members() const;
  /// Refuses members that are repeated or not among `names`. `owner` says what the object is: "a sofa".
  void allow_only(const std::vector<std::string_view>& names, const std::string& owner) const;

  [[nodiscard]] std::vector<Field> items(std::size_t most) const;
  /// The items of a member that is a list; none if it is absent.
  [[nodiscard]] std::vector<Field> items_of(std::string_view name, std::size_t most) const;

  [[nodiscard]] const std::string& key() const { return value_->key; }
  [[nodiscard]] int line() const { return value_->line; }
  [[nodiscard]] bool is_text() const { return value_->kind == Json::Kind::Text; }
  [[nodiscard]] bool on() const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] double number(double lowest, double highest) const;
  [[nodiscard]] float real(float lowest, float highest) const;
  [[nodiscard]] int whole(int lowest, int highest) const;
  [[nodiscard]] Vec3 vec3(float lowest, float highest) const;
  /// The index of this text among `names`, whatever its letter case and with spaces or hyphens for underscores.
  [[nodiscard]] std::size_t choice(const std::vector<std::string_view>& names, const std::string& what) const;
  [[nodiscard]] Joint joint() const;

 private:
  [[nodiscard]] Field child(const Json& value, const std::string& step) const;
  void expect(Json::Kind kind) const;

  const Json* value_;
  const std::string* source_;
  std::string path_;
};

/// Ends a message about a wrong name: the likeliest of `names`, if one is near, and then the list of them.
[[nodiscard]] std::string offer(std::string_view wrong, const std::vector<std::string_view>& names);

[[nodiscard]] std::vector<std::string_view> all_joint_names();

}  // namespace understudy
