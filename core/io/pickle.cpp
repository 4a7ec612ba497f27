#include "core/io/pickle.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/io/bytes.h"

namespace understudy {
namespace {

/// Follows the instructions of protocols 3 and 4 that build data. A call is noted with its arguments, and not made.
class PickleReader {
 public:
  explicit PickleReader(std::string_view bytes) : rest_(bytes) {}

  Pickled read() {
    constexpr std::size_t kMostValues = 1'000'000;
    for (auto code = number<std::uint8_t>(); code != '.'; code = number<std::uint8_t>()) {
      if (values_.size() + stack_.size() + memo_.size() + marks_.size() > kMostValues) fail("holds too many objects");
      if (!push_plain(code)) combine(code);
    }
    Pickled found;
    const auto top = std::ranges::find(values_, Kind::Dictionary, &Value::kind);
    for (std::size_t i = 0; top != values_.end() && i + 1 < std::min(top->items.size(), kMostEntries); i += 2)
      keep(found, std::string(values_[top->items[i]].text), values_[top->items[i + 1]]);
    return found;
  }

 private:
  static constexpr std::size_t kMostEntries = 64;
  enum class Kind { Other, Text, Dictionary };

  /// A call's items are its arguments and then its state.
  struct Value {
    Kind kind = Kind::Other;
    std::string_view text{};
    std::int64_t number = 0;
    std::vector<std::size_t> items{};
  };

  [[noreturn]] static void fail(const std::string& cause) { throw InputError("its pickled data " + cause); }

  std::string_view next(std::size_t size) {
    if (size > rest_.size()) fail("is cut short");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  template <typename Number>
  Number number() {
    return number_at<Number>(next(sizeof(Number)), 0);
  }

  bool push(Value value) {
    stack_.push_back(values_.size());
    values_.push_back(std::move(value));
    return true;
  }

  std::vector<std::size_t> pop(std::size_t count) {
    if (count > stack_.size()) fail("is damaged");
    std::vector<std::size_t> items(stack_.end() - static_cast<std::ptrdiff_t>(count), stack_.end());
    stack_.resize(stack_.size() - count);
    return items;
  }

  std::vector<std::size_t> pop_marked() {
    if (marks_.empty()) fail("is damaged");
    const std::size_t mark = marks_.back();
    marks_.pop_back();
    return pop(stack_.size() - mark);
  }

  std::size_t top() {
    if (stack_.empty()) fail("is damaged");
    return stack_.back();
  }

  void add_to_top(const std::vector<std::size_t>& items) {
    std::vector<std::size_t>& own = values_[top()].items;
    own.insert(own.end(), items.begin(), items.end());
  }

  bool recall(std::size_t key) {
    if (!memo_.contains(key)) fail("is damaged");
    stack_.push_back(memo_[key]);
    return true;
  }

  bool push_plain(std::uint8_t code) {
    switch (code) {
      case 'K':
        return push({.number = number<std::uint8_t>()});
      case 'M':
        return push({.number = number<std::uint16_t>()});
      case 'J':
        return push({.number = number<std::int32_t>()});
      case 'G':
        return push({.text = next(8)});
      case 0x88:  // True.
        return push({.number = 1});
      case 0x89:  // False.
      case 'N':
      case ')':
      case ']':
        return push({});
      case '}':
        return push({Kind::Dictionary});
      case 0x8C:
        return push({Kind::Text, next(number<std::uint8_t>())});
      case 'X':
        return push({Kind::Text, next(number<std::uint32_t>())});
      case 0x8A:  // A long integer.
      case 'C':
        return push({.text = next(number<std::uint8_t>())});
      case 'B':
        return push({.text = next(number<std::uint32_t>())});
      case 'c':  // A name in a module, on two lines.
        return push({.text = next(std::min(rest_.find('\n', rest_.find('\n') + 1), rest_.size()) + 1)});
      case 'h':
        return recall(number<std::uint8_t>());
      case 'j':
        return recall(number<std::uint32_t>());
      default:
        return false;
    }
  }

  void combine(std::uint8_t code) {
    constexpr std::string_view kAddOne = "ab";  // To a list, or as a call's state.
    if (code == 0x80 || code == 0x95) {         // The protocol, or the size of what follows.
      next(code == 0x80 ? 1 : 8);
    } else if (code == 'q' || code == 'r' || code == 0x94) {
      const std::size_t key = code == 'q'   ? number<std::uint8_t>()
                              : code == 'r' ? number<std::uint32_t>()
                                            : memo_.size();
      memo_[key] = top();
    } else if (code == '(') {
      marks_.push_back(stack_.size());
    } else if (code == 't' || (code >= 0x85 && code <= 0x87)) {
      push({.items = code == 't' ? pop_marked() : pop(code - 0x84)});
    } else if (code == 'R' || code == 0x81 || code == 0x93) {
      push({.items = {pop(2).back()}});
    } else if (code == 's' || kAddOne.find(static_cast<char>(code)) != std::string_view::npos) {
      add_to_top(pop(code == 's' ? 2 : 1));
    } else if (code == 'e' || code == 'u') {
      add_to_top(pop_marked());
    } else {
      fail("holds more than arrays and texts");
    }
  }

  /// An empty value if there is no such item.
  [[nodiscard]] const Value& item(const Value& value, std::size_t index) const {
    return index < value.items.size() ? values_[value.items[index]] : nothing_;
  }

  /// An array's state is its version, shape, type, order and bytes.
  void keep(Pickled& found, const std::string& key, const Value& value) {
    if (item(value, 0).kind == Kind::Text) {
      std::vector<std::string>& texts = found.texts[key];
      for (const std::size_t text : value.items) texts.emplace_back(values_[text].text.substr(0, 500));
    }
    const Value& state = item(value, 1);
    const std::string type(item(item(item(state, 2), 0), 0).text.substr(0, 3));
    if (state.items.size() != 5 || type.empty() || !is_one_of(type, "f4 f8 i4 i8") || item(state, 1).items.size() > 8)
      return;
    if (item(item(item(state, 2), 1), 1).text == ">") fail("has numbers in the wrong byte order");
    std::string shape;
    for (const std::size_t extent : item(state, 1).items) shape += fmt::format("{},", values_[extent].number);
    const std::string_view data = item(state, 4).text;
    if ((kept_ += data.size()) > std::size_t{1} << 30U) fail("holds too many numbers");
    found.arrays[key] =
        parse_npy(npy_file('<' + type, '(' + shape + ')', data, item(state, 3).number != 0), in_quotes(key));
  }

  std::string_view rest_;
  std::vector<Value> values_;
  std::vector<std::size_t> stack_;
  std::vector<std::size_t> marks_;
  std::map<std::size_t, std::size_t> memo_;
  std::size_t kept_ = 0;  ///< Bytes.
  Value nothing_;
};

}  // namespace

Pickled parse_pickle(std::string_view bytes) { return PickleReader(bytes).read(); }

}  // namespace understudy
