#include "core/io/json.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/base/error.h"
#include "core/io/text.h"

namespace understudy {
namespace {

/// Builds a Json from the parser's events. How far the parser has read its stream gives each value's line.
class TreeBuilder : public nlohmann::json_sax<nlohmann::json> {
 public:
  TreeBuilder(std::string_view text, std::streambuf& stream, std::string source, int deepest)
      : text_(text), stream_(stream), source_(std::move(source)), deepest_(deepest) {}

  bool null() override { return add({}); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t& /*spelling*/) override { return add(value); }
  bool string(string_t& value) override { return add(std::move(value)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool key(string_t& name) override {
    key_ = std::move(name);
    return true;
  }
  bool start_object(std::size_t /*count*/) override { return open(Json::object()); }
  bool start_array(std::size_t /*count*/) override { return open(Json::list()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::detail::exception& error) override {
    std::string_view cause = error.what();
    if (cause.find("ill-formed UTF-8") != std::string_view::npos)
      fail("this is not UTF-8 text; save the file as UTF-8");
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3);
    fail("not valid JSON: " + one_line(cause));
  }

  [[nodiscard]] Json result() { return std::move(root_); }

 private:
  int line() {
    // The parser has read one character past a number, and that may be a line's end.
    const std::streamoff read = stream_.pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < read; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  [[noreturn]] void fail(const std::string& cause) {
    throw InputError(fmt::format("{}, line {}: {}", source_, line(), cause));
  }

  void label(Json& value) {
    value.line = line();
    value.key = std::exchange(key_, {});
  }

  bool place(Json value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else {
      open_.back().items.push_back(std::move(value));
    }
    return true;
  }

  bool add(Json value) {
    label(value);
    return place(std::move(value));
  }

  bool open(Json container) {
    if (std::ssize(open_) >= deepest_) fail(fmt::format("nested deeper than the limit of {} levels", deepest_));
    label(container);
    open_.push_back(std::move(container));
    return true;
  }

  bool close() {
    Json finished = std::move(open_.back());
    open_.pop_back();
    return place(std::move(finished));
  }

  std::string_view text_;
  std::streambuf& stream_;
  std::string source_;
  int deepest_;
  std::streamoff counted_ = 0;
  int line_ = 1;
  std::string key_;
  std::vector<Json> open_;
  Json root_;
};

std::string json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void dump_into(std::string& out, const Json& value, int open_levels, std::size_t depth) {
  switch (value.kind) {
    case Json::Kind::Null:
      out += "null";
      return;
    case Json::Kind::Switch:
      out += value.number != 0 ? "true" : "false";
      return;
    case Json::Kind::Number:
      out += std::isfinite(value.number) ? fmt::format("{}", value.number) : "null";
      return;
    case Json::Kind::Text:
      out += json_string(value.text);
      return;
    case Json::Kind::Verbatim:
      out += value.text;
      return;
    case Json::Kind::List:
    case Json::Kind::Object:
      break;
  }
  const bool object = value.kind == Json::Kind::Object;
  const bool open = open_levels > 0 && !value.items.empty();
  out += object ? '{' : '[';
  for (const Json& item : value.items) {
    if (&item != value.items.data()) out += open ? "," : ", ";
    if (open) out += '\n' + std::string(2 * depth + 2, ' ');
    if (object) out += json_string(item.key) + ": ";
    dump_into(out, item, open_levels - 1, depth + 1);
  }
  if (open) out += '\n' + std::string(2 * depth, ' ');
  out += object ? '}' : ']';
}

}  // namespace

Json::Json(float value) : kind(Kind::Number), number(value) {
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), value).ptr;
  std::from_chars(digits.data(), end, number);
}

Json::Json(const Json&) = default;
Json::Json(Json&&) noexcept = default;
Json& Json::operator=(const Json&) = default;
Json& Json::operator=(Json&&) noexcept = default;
Json::~Json() = default;

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json out;
  out.kind = Kind::Object;
  for (const auto& [name, value] : members) out.set(name, value);
  return out;
}

Json Json::list(std::initializer_list<Json> values) {
  Json out;
  out.kind = Kind::List;
  out.items = values;
  return out;
}

Json Json::verbatim(std::string json) {
  Json out(std::move(json));
  out.kind = Kind::Verbatim;
  return out;
}

void Json::set(std::string_view name, Json value) {
  value.key = name;
  items.push_back(std::move(value));
}

int Json::push(Json value) {
  items.push_back(std::move(value));
  return static_cast<int>(items.size()) - 1;
}

std::string Json::dump(int open_levels) const {
  std::string out;
  dump_into(out, *this, open_levels, 0);
  return out;
}

Json parse_json(std::string_view text, const std::string& source, int deepest) {
  std::istringstream stream{std::string(text)};
  TreeBuilder builder(text, *stream.rdbuf(), source, deepest);
  nlohmann::json::sax_parse(stream, &builder, nlohmann::json::input_format_t::json, true, true);
  return builder.result();
}

}  // namespace understudy
