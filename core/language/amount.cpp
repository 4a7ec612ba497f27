#include "core/language/amount.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "core/language/stems.h"

namespace understudy {
namespace {

struct Number {
  float value = 0;
  std::size_t length = 1;  ///< Words.
  bool article = false;    ///< "A", which counts only before a unit.
};

std::optional<float> value_of(const std::string& word) {
  constexpr std::array kSmall = {"zero",     "one",     "two",     "three",     "four",     "five",    "six",
                                 "seven",    "eight",   "nine",    "ten",       "eleven",   "twelve",  "thirteen",
                                 "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
  constexpr std::array kTens = {"twenty",  "thirty", "forty",  "fifty",  "sixty",
                                "seventy", "eighty", "ninety", "hundred"};
  if (const auto* small = std::ranges::find(kSmall, word); small != kSmall.end()) return small - kSmall.begin();
  if (const auto* tens = std::ranges::find(kTens, word); tens != kTens.end()) return 20 + 10 * (tens - kTens.begin());
  if (word.empty() || word[0] < '0' || word[0] > '9') return std::nullopt;
  float value = std::numeric_limits<float>::max();
  std::from_chars(word.data(), word.data() + word.size(), value);
  return value;
}

std::string word_at(const Words& words, std::size_t at) { return at < words.size() ? words[at] : std::string(); }

std::optional<Number> number_at(const Words& words, std::size_t at) {
  const std::string next = word_at(words, at + 1);
  if (is_one_of(words[at], "a an")) {
    if (is_one_of(next, "couple pair")) return Number{2, word_at(words, at + 2) == "of" ? 3U : 2U};
    if (next == "few") return Number{3, 2};
    if (next == "single") return Number{1, 2};
    if (next == "dozen") return Number{12, 2};
    if (next != "hundred") return Number{1, 1, true};
  }
  if (words[at] == "several") return Number{4};
  if (words[at] == "half" && is_one_of(next, "a an")) return Number{0.5F, 2, true};
  const std::optional<float> first = words[at] == "a" ? 1 : value_of(words[at]);
  if (!first) return std::nullopt;
  Number number{*first};
  for (; words[at][0] > '9'; ++number.length) {
    const std::string word = word_at(words, at + number.length);
    if (word == "and" && number.value >= 100 && value_of(word_at(words, at + number.length + 1))) continue;
    const std::optional<float> more = value_of(word);
    if (!more || word[0] <= '9') break;
    // "One eighty" is 180, and "forty five" 45.
    const bool hundreds = number.value < 10 && *more >= 20;
    number.value = *more == 100 ? 100 * number.value : hundreds ? 100 * number.value + *more : number.value + *more;
  }
  if (word_at(words, at + number.length) == "and" && word_at(words, at + number.length + 2) == "half") {
    number.value += 0.5F;
    number.length += 3;
  }
  return number;
}

float metres_in(const std::string& unit) {
  if (is_one_of(unit, "m metre metres meter meters")) return 1;
  if (is_one_of(unit, "cm centimetres centimeters")) return 0.01F;
  if (is_one_of(unit, "yard yards yd")) return 0.9144F;
  return is_one_of(unit, "feet ft") ? 0.3048F : 0;
}

void take_counted(Words& words, std::size_t& at, const Number& number, Amount& amount) {
  const std::size_t after = at + number.length;
  const std::string unit = word_at(words, after);
  const std::string before = at > 0 ? words[at - 1] : std::string();
  const auto within = [&](float value, float most) {
    amount.capped = amount.capped || value > most || value <= 0;
    return std::clamp(value, 0.01F, most);
  };
  const auto count = [&] { return static_cast<int>(std::ceil(within(number.value, kMostRepeats))); };
  const auto erase = [&](std::size_t end) {
    if (is_one_of(before, "for by about exactly through x")) --at;
    words.erase(words.begin() + static_cast<std::ptrdiff_t>(at), words.begin() + static_cast<std::ptrdiff_t>(end));
  };
  // Adjectives may stand between a number and its noun: "three slow steps".
  const Phrase near = Phrase(words).subspan(after).first(std::min<std::size_t>(4, words.size() - after));
  const Phrase noun = near.first(find_word(near, "to with and on in while"));
  const bool anatomy = is_body_word(unit) && (unit != "feet" || is_one_of(before, "on with off from"));
  if (anatomy || (before == "one" && unit.empty())) return;
  if (metres_in(unit) > 0) {
    amount.metres = within(number.value * metres_in(unit), kMostRepeats);
    erase(after + 1);
  } else if (is_one_of(unit, "s sec secs second seconds") && (!number.article || before == "for")) {
    amount.seconds = number.value;
    erase(after + 1);
  } else if (is_one_of(unit, "degree degrees deg")) {
    amount.degrees = within(number.value, 360 * kMostRepeats);
    erase(after + 1);
  } else if (is_one_of(unit, "times x reps") || (unit == "time" && !number.article)) {
    amount.times = count();
    erase(after + 1);
  } else if ((!number.article && has_word(noun, "steps paces strides sidesteps")) ||
             (number.value == 1 && has_word(noun, "step stride") &&
              (!number.article || before.empty() || is_one_of(before, "take takes taking make makes")) &&
              unit != "person")) {
    amount.steps = count();
    if (!number.article) erase(after);
  } else if (!number.article && number.value >= 45 && std::fmod(number.value, 45.F) == 0 && stems_of(noun).empty()) {
    amount.degrees = within(number.value, 360 * kMostRepeats);
    erase(after);
  } else if (!number.article && !is_one_of(before, "high on with figure") &&
             (before == "x" || (number.value == 1 && !noun.empty() && is_one_of(before, "do does make take throw")) ||
              std::ranges::any_of(noun, [](const std::string& word) { return word.ends_with('s'); }))) {
    amount.times = count();
    erase(after);
  }
}

}  // namespace

Amount take_amount(Words& words) {
  Amount amount;
  const auto phrase = [&words](std::initializer_list<std::string_view> lists) {
    return std::ranges::count_if(lists, [&words](std::string_view list) { return take_phrase(words, list); }) > 0;
  };
  amount.stay = phrase({"and/then? stay/stays/remain/remains/freeze/freezes there/so", "and hold/holds it/that/there",
                        "hold/holds the/that pose/position", "and stay/stays down/low/up"});
  amount.endless = phrase({"repeatedly/continuously/continually/constantly/endlessly/forever/nonstop",
                           "again and again", "over and over again?", "many/multiple times", "on a? loop/repeat"});
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const bool keeps = is_one_of(words[i], "keep keeps") && (words[i + 1].ends_with("ing") || words[i + 1] == "on");
    const bool both_ways = i + 2 < words.size() && words[i + 1] == "and" && is_one_of(words[i], "up back left round") &&
                           is_one_of(words[i + 2], "down forth right round");
    amount.endless = amount.endless || keeps || both_ways;
  }
  if (phrase({"once"})) amount.times = 1;
  if (phrase({"twice"})) amount.times = 2;
  if (phrase({"thrice"})) amount.times = 3;
  if (phrase({"all the way around/round", "a? full/complete circle/turn/rotation/spin/revolution"}))
    amount.degrees = 360;
  if (phrase({"halfway around/round", "a? half a? turn/circle"})) amount.degrees = 180;
  if (phrase({"a? quarter of? a? turn/circle"})) amount.degrees = 90;
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (const std::optional<Number> number = number_at(words, at)) take_counted(words, at, *number, amount);
  }
  if (amount.degrees && stems_of(words).size() <= 1 && !has_word(words, "jump jumps hop walk run spin spins look"))
    words.insert(words.begin(), "turn");
  if (amount.times || amount.steps) amount.endless = false;
  return amount;
}

}  // namespace understudy
