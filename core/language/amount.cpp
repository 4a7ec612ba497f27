#include "core/language/amount.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/language/senses.h"
#include "core/language/stems.h"

namespace understudy {
namespace {

constexpr float kFramesPerSecond = 30;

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
  if (word == "thousand") return 1000;
  if (word == "million") return 1e6F;
  if (word.empty() || word[0] < '0' || word[0] > '9') return std::nullopt;
  float value = std::numeric_limits<float>::max();
  std::from_chars(word.data(), word.data() + word.size(), value);
  return value;
}

std::string word_at(const Words& words, std::size_t at) { return at < words.size() ? words[at] : std::string(); }

/// "A couple of", "half a", "a quarter of a".
std::optional<Number> loose_number_at(const Words& words, std::size_t at) {
  constexpr std::pair<std::string_view, float> kLoose[] = {
      {"a? couple of?", 2}, {"a pair of", 2}, {"a few", 3},   {"a single", 1},
      {"half a dozen", 6},  {"a dozen", 12},  {"several", 4}, {"a handful/bunch/number of", 4}};
  constexpr std::pair<std::string_view, float> kShares[] = {{"three quarters of a/an", 0.75F},
                                                            {"a/one? quarter of a/an", 0.25F},
                                                            {"a/one? third of a/an", 1.F / 3},
                                                            {"two thirds of a/an", 2.F / 3},
                                                            {"a/one? half of? a/an?", 0.5F}};
  for (const auto& [pattern, value] : kLoose) {
    if (const std::size_t length = fitting(words, at, pattern)) return Number{value, length};
  }
  for (const auto& [pattern, value] : kShares) {
    if (const std::size_t length = fitting(words, at, pattern)) return Number{value, length, true};
  }
  if (is_among(words[at], "a/an") && !is_among(word_at(words, at + 1), "hundred/thousand/million"))
    return Number{1, 1, true};
  return std::nullopt;
}

std::optional<Number> number_at(const Words& words, std::size_t at) {
  if (const std::optional<Number> loose = loose_number_at(words, at)) return loose;
  const std::optional<float> first = is_among(words[at], "a/an") ? 1 : value_of(words[at]);
  if (!first) return std::nullopt;
  Number number{*first};
  float thousands = 0;
  for (;; ++number.length) {
    const std::string word = word_at(words, at + number.length);
    if (word == "and" && number.value + thousands >= 100 && value_of(word_at(words, at + number.length + 1))) continue;
    const std::optional<float> more = value_of(word);
    if (!more || word[0] <= '9' || (words[at][0] <= '9' && *more < 100)) break;
    if (*more >= 1000) {
      thousands += *more * std::exchange(number.value, 0);
      continue;
    }
    // "One eighty" is 180, and "forty five" 45.
    const bool hundreds = number.value > 0 && number.value < 10 && *more >= 20;
    number.value = *more == 100 ? 100 * number.value : hundreds ? 100 * number.value + *more : number.value + *more;
  }
  number.value += thousands;
  const std::string next = word_at(words, at + number.length);
  const std::optional<float> second = value_of(word_at(words, at + number.length + 1));
  if (fitting(words, at + number.length, "and a half") > 0) return Number{number.value + 0.5F, number.length + 3};
  if (next == "point" && second && *second < 10) return Number{number.value + *second / 10, number.length + 2};
  // Of "three or four" and "3-4" the first will do, but "1 1/2" is a sum.
  if (is_among(next, "or/to") && second && *second > number.value) return Number{number.value, number.length + 2};
  if (const std::optional<float> more = value_of(next))
    return Number{number.value + (*more < 1 ? *more : 0), number.length + 1};
  return number;
}

float metres_in(const std::string& unit) {
  constexpr std::pair<std::string_view, float> kUnits[] = {{"m/metre/metres/meter/meters", 1},
                                                           {"cm/centimetre/centimetres/centimeter/centimeters", 0.01F},
                                                           {"mm/millimetres/millimeters", 0.001F},
                                                           {"km/kilometre/kilometres/kilometer/kilometers", 1000},
                                                           {"inch/inches", 0.0254F},
                                                           {"foot/feet/ft", 0.3048F},
                                                           {"yard/yards/yd/yds", 0.9144F},
                                                           {"mile/miles", 1609.344F}};
  for (const auto& [names, metres] : kUnits) {
    if (is_among(unit, names)) return metres;
  }
  return 0;
}

float seconds_in(const std::string& unit) {
  constexpr std::pair<std::string_view, float> kUnits[] = {
      {"s/sec/second/seconds", 1},     {"ms/millisecond/milliseconds", 0.001F}, {"frames", 1 / kFramesPerSecond},
      {"min/mins/minute/minutes", 60}, {"h/hr/hrs/hour/hours", 3600},           {"day/days", 86400}};
  for (const auto& [names, seconds] : kUnits) {
    if (is_among(unit, names)) return seconds;
  }
  return 0;
}

/// Takes out the words from `at` to `end`, and those before them that only lead to a number.
void erase_measure(Words& words, std::size_t& at, std::size_t end, std::string_view leads) {
  while (at > 0 && (is_among(words[at - 1], leads) ||
                    is_among(words[at - 1], "about/exactly/roughly/approximately/precisely/another")))
    --at;
  words.erase(words.begin() + static_cast<std::ptrdiff_t>(at), words.begin() + static_cast<std::ptrdiff_t>(end));
}

/// A number of some unit, with what follows of the same measure: "a minute and a half", "2 minutes 10 seconds".
float measured(const Words& words, const Number& number, std::size_t& end, float (*size_of)(const std::string&)) {
  const float unit = size_of(words[end++]);
  if (fitting(words, end, "and a half") > 0) {
    end += 3;
    return (number.value + 0.5F) * unit;
  }
  const std::size_t next = end + fitting(words, end, "and");
  const std::optional<Number> more = next < words.size() ? number_at(words, next) : std::nullopt;
  const float smaller = more ? size_of(word_at(words, next + more->length)) : 0;
  if (smaller == 0 || smaller >= unit) return number.value * unit;
  end = next + more->length + 1;
  return number.value * unit + more->value * smaller;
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
  const auto erase = [&](std::size_t end) { erase_measure(words, at, end, "for/by/through/x"); };
  // Adjectives may stand between a number and its noun: "three slow steps".
  const Phrase near = Phrase(words).subspan(after).first(std::min<std::size_t>(4, words.size() - after));
  const Phrase noun = near.first(find_word(near, "to with and on in while"));
  const bool of_body = is_among(unit, "foot/feet")
                           ? is_among(before, "on/with/off/from/using") ||
                                 (unit == "foot" && !is_among(word_at(words, after + 1),
                                                              "forward/forwards/back/backward/backwards/to/high")) ||
                                 is_among(stem_of(before), "lift/rais/put/plac/stamp/stomp/tap")
                           : is_body_word(unit);
  if (of_body || (before == "one" && unit.empty())) return;
  const std::size_t whole = fitting(words, after, "full/whole/good/solid");
  std::size_t end = after + whole;
  constexpr float kBeat = 0.5F;  // Seconds. A count is one.
  if (!number.article && before == "for" && is_among(word_at(words, end), "counts/beats")) {
    amount.seconds = number.value * (words[end] == "beats" ? kBeat : 1);
    erase(end + 1);
  } else if (!number.article && at > 3 && fitting(words, at - 4, "for/to a/the count of") > 0) {
    amount.seconds = number.value;
    erase_measure(words, at -= 4, after, "");
  } else if (metres_in(word_at(words, end)) > 0) {
    amount.metres = within(measured(words, number, end, metres_in), kMostRepeats);
    erase(end);
  } else if (seconds_in(word_at(words, end)) > 0 && !(number.article && unit.size() == 1) &&
             (unit != "second" || !number.article || number.value < 1 || before == "for" || end + 1 == words.size())) {
    amount.seconds = measured(words, number, end, seconds_in);
    erase_measure(words, at, end + fitting(words, end, "long/or/straight so?"),
                  "for/during/in/under/over/within/lasting/around/good");
  } else if (is_among(unit, "degree/degrees/deg/radian/radians/rad")) {
    amount.degrees =
        within(unit[0] == 'r' ? number.value * 180 / std::numbers::pi_v<float> : number.value, 360 * kMostRepeats);
    erase(after + 1);
  } else if (!number.article && fitting(words, after, "more times/time") > 0) {
    amount.times = count();
    erase(after + 2);
  } else if (is_one_of(unit, "times x reps") || (unit == "time" && !number.article)) {
    amount.times = count();
    erase(after + 1 + fitting(words, after + 1, "in a row"));
  } else if ((!number.article && has_word(noun, "steps paces strides sidesteps")) ||
             (number.value == 1 && has_word(noun, "step stride") &&
              (!number.article || before.empty() || is_one_of(before, "take takes taking took make makes")) &&
              unit != "person")) {
    amount.steps = count();
    if (!number.article) erase(after);
  } else if (!number.article && number.value >= 45 && std::fmod(number.value, 45.F) == 0 && stems_of(noun).empty()) {
    amount.degrees = within(number.value, 360 * kMostRepeats);
    erase(after);
  } else if (!number.article && !is_one_of(before, "high on with figure") &&
             (before == "x" ||
              (number.value == 1 && !noun.empty() &&
               (before.empty() || is_among(stem_of(before), "do/mak/tak/throw/giv/land/perform"))) ||
              (std::ranges::any_of(noun, [](const std::string& word) { return word.ends_with('s'); }) &&
               !grammar::is_example(unit, {grammar::Sense::Person})))) {
    amount.times = count();
    erase(after);
  }
}

}  // namespace

Timing take_timing(Words& words) {
  Timing timing;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::optional<Number> number = number_at(words, at);
    if (!number) continue;
    std::size_t end = at + number->length;
    const std::string unit = word_at(words, end);
    const auto follows = [&](std::string_view pattern) {
      for (std::size_t from = 0; from < at; ++from) {
        if (from + fitting(words, from, pattern) == at) return std::exchange(at, from) > 0;
      }
      return false;
    };
    const float span =
        is_among(word_at(words, end + 1), "per/a/an/every/each") ? seconds_in(word_at(words, end + 2)) : 0;
    if (metres_in(unit) > 0 && span > 0) {
      timing.pace = number->value * metres_in(unit) / span;
      end += 3;
    } else if (is_among(unit, "mph/kph/kmh/kmph/mps")) {
      timing.pace = number->value * (unit == "mps" ? 1 : metres_in(unit == "mph" ? "mile" : "km") / seconds_in("hour"));
      ++end;
    } else if (!number->article && follows("at/on/by/around about/exactly? frame")) {
      timing.at = number->value / kFramesPerSecond;
    } else if (!number->article && (seconds_in(unit) == 0) && follows("at/on/by second/t/time")) {
      timing.at = number->value;
    } else if (seconds_in(unit) > 0 && (follows("at/by/on about/around/exactly/precisely? the/t/time?") ||
                                        fitting(words, end + 1, "into the take/shot/scene/clip") > 0 ||
                                        (end + 2 == words.size() && words.back() == "in"))) {
      timing.at = measured(words, *number, end, seconds_in);
      end += fitting(words, end, "into the take/shot/scene/clip") + fitting(words, end, "mark/point/sharp/exactly");
      end += end + 1 == words.size() && words.back() == "in" ? 1 : 0;
    } else {
      continue;
    }
    if (timing.pace)
      (void)follows("at/with/doing a? steady/constant? speed/pace/rate? of? about/around/exactly/roughly?");
    erase_measure(words, at, end, "");
    --at;
  }
  return timing;
}

Amount take_amount(Words& words) {
  Amount amount;
  const auto phrase = [&words](std::initializer_list<std::string_view> lists) {
    return std::ranges::count_if(lists, [&words](std::string_view list) { return take_phrase(words, list); }) > 0;
  };
  amount.stay = phrase({"and/then? stay/stays/remain/remains/freeze/freezes there/so", "and hold/holds it/that/there",
                        "and? hold/holds/holding/keep/keeps the/that/this pose/position", "and stay/stays down/low/up",
                        "and stay/stays/remain/remains like that/this"});
  if (!words.empty() && is_among(words.back(), "hold/holds/stay/stays"))
    amount.stay = phrase({"and hold/holds/stay/stays"});
  amount.endless = phrase({"repeatedly/continuously/continually/constantly/endlessly/forever/nonstop",
                           "again and again", "over and over again?", "many/multiple times", "on a? loop/repeat"});
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const bool keeps = is_one_of(words[i], "keep keeps") && (words[i + 1].ends_with("ing") || words[i + 1] == "on");
    const bool both_ways = i + 2 < words.size() && words[i + 1] == "and" && is_one_of(words[i], "up back left round") &&
                           is_one_of(words[i + 2], "down forth right round");
    amount.endless = amount.endless || keeps || both_ways;
  }
  if (phrase({"once more?"})) amount.times = 1;
  if (phrase({"twice"})) amount.times = 2;
  if (phrase({"thrice"})) amount.times = 3;
  if (phrase({"all the way around/round", "a? full/complete circle/turn/rotation/spin/revolution"}))
    amount.degrees = 360;
  if (phrase({"to/and? face/faces/facing the other/opposite way/direction", "halfway around/round",
              "a? half a? turn/circle"}))
    amount.degrees = 180;
  if (phrase({"a? quarter of? a? turn/circle"})) amount.degrees = 90;
  for (std::size_t at = 0; at < words.size();) {
    const std::size_t count = words.size();
    const std::optional<Number> number = number_at(words, at);
    if (number) take_counted(words, at, *number, amount);
    if (words.size() == count) at += number ? number->length : 1;
  }
  if (amount.times) take_phrase(words, "back to back");
  if (amount.times || amount.steps) amount.endless = false;
  return amount;
}

}  // namespace understudy
