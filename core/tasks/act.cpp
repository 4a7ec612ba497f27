#include "core/tasks/act.h"

#include <algorithm>
#include <charconv>

#include "core/base/words.h"
#include "core/tasks/posture.h"

namespace understudy {
namespace {

std::optional<int> number_of(const std::string& word) {
  constexpr std::array kNumbers = {"one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"};
  const auto* named = std::ranges::find(kNumbers, word);
  if (named != kNumbers.end()) return static_cast<int>(named - kNumbers.begin()) + 1;
  int number = 0;
  std::from_chars(word.data(), word.data() + word.size(), number);
  return number > 0 ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<int> times_asked(std::string_view prompt) {
  const Words words = words_of(prompt);
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const auto before = [&](std::size_t back) { return i >= back ? words[i - back] : std::string(); };
    const auto after = [&](std::size_t on) { return i + on < words.size() ? words[i + on] : std::string(); };
    if (is_one_of(word, "twice couple")) return 2;
    if (word == "thrice") return 3;
    if (word == "times") return number_of(before(1));
    // "Do three squats", "throw 2 left jabs".
    const bool counts = is_one_of(before(1), "do does perform performs throw throws take takes make makes");
    if (counts && number_of(word)) return number_of(word);
    if (counts && is_one_of(word, "some several many")) return std::nullopt;
    if (is_one_of(word, "repeatedly repeats continuously continually constantly endlessly forever nonstop few"))
      return std::nullopt;
    if (is_one_of(word, "keep keeps") && (after(1).ends_with("ing") || after(1) == "on")) return std::nullopt;
    if (is_one_of(word, "again over round around") && after(1) == "and" && after(2) == word) return std::nullopt;
    if (word == "up" && after(1) == "and" && after(2) == "down") return std::nullopt;
  }
  return 1;
}

Beat beat_of(Repertoire& repertoire, const std::string& prompt, float seconds_in) {
  const std::optional<int> times = times_asked(prompt);
  const std::optional<float> length = repertoire.encoded(prompt).seconds;
  const float seconds = std::max(0.F, seconds_in);
  if (!length) return {prompt, times ? std::optional(seconds) : std::nullopt};
  if (times && seconds >= *length * static_cast<float>(*times)) return {kStandPrompt, std::nullopt};
  return {prompt, std::fmod(seconds, *length)};
}

Routine act_out(Cue& cue, const Step& step) {
  const std::string& prompt = step.prompt;
  if (posture_of(cue) != Posture::OnFloor || !cue.repertoire.goes_low(prompt)) co_await get_up(cue, {});
  for (const double began = cue.now;; co_await kNextFrame) {
    const Beat beat = beat_of(cue.repertoire, prompt, cue.since(began));
    cue.replan = cue.replan || beat.age < cue.intent.age;
    cue.intend(beat.prompt);
    cue.intent.age = beat.age;
  }
}

}  // namespace understudy
