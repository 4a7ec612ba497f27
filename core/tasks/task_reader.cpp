#include "core/tasks/task_reader.h"

#include <algorithm>

#include "core/tasks/clause_reader.h"
#include "core/tasks/prop_names.h"
#include "core/tasks/task_words.h"

namespace understudy {
namespace {

/// Two things that are to be done at once.
struct Together {
  std::string main;
  std::string side;
};

/// Cuts at "while", or at a participle that follows a prop: "walk to the sofa carrying the crate".
std::optional<Together> cut_at_while(const std::string& clause, std::span<const PlacedProp> props) {
  const std::string lower = " " + lowercase(clause) + " ";
  for (const std::string_view mark : {" while ", " whilst ", " as you "}) {
    const std::size_t at = lower.find(mark);
    if (at != std::string::npos && at > 0)
      return Together{clause.substr(0, at - 1), std::string(trimmed(lower.substr(at + mark.size())))};
  }
  const Words words = words_of(clause);
  const auto in_a_name = [props](const std::string& word) {
    return std::ranges::any_of(
        props, [&word](const PlacedProp& placed) { return has_word(words_of(placed.prop.name), word); });
  };
  for (std::size_t i = 3; i < words.size(); ++i) {
    if (!words[i].ends_with("ing") || words[i].size() < 6 || words[i] == "using" || words[i - 2] != "the") continue;
    if (in_a_name(words[i]) || !in_a_name(words[i - 1])) continue;
    return Together{spelled(Phrase(words).first(i)), spelled(Phrase(words).subspan(i))};
  }
  return std::nullopt;
}

Step act_step(const std::string& prompt) {
  Step step;
  step.prompt = trimmed(prompt);
  return step;
}

/// How firmly a step claims the legs. Of two that are done at once, the firmer leads.
int claim_of(const Step& step) {
  if (step.verb == Verb::Look || step.verb == Verb::Face || step.verb == Verb::Point) return step.prop.empty() ? 1 : 0;
  if (step.verb == Verb::PickUp) return 1;
  return step.verb == Verb::Act ? 2 : 3;
}

std::vector<Step> at_once(std::vector<Step> main, std::vector<Step> side) {
  if (claim_of(side.back()) > claim_of(main.back())) std::swap(main, side);
  Step& lead = main.back();
  const Step& other = side.back();
  if (other.verb == Verb::PickUp) {
    main.insert(main.begin(), side.begin(), side.end());
  } else if (lead.verb == Verb::Sit || lead.verb == Verb::Lie) {
    // It begins once the actor is down.
    side.back().seconds = other.seconds ? other.seconds : lead.seconds;
    lead.seconds = kSettlingIn;
    main.insert(main.end(), side.begin(), side.end());
  } else if (claim_of(other) == 0) {
    (other.verb == Verb::Point ? lead.point_at : lead.look_at) = other.prop;
  } else if (other.verb == Verb::Act) {
    lead.upper = other.prompt;
  } else {
    main.insert(main.end(), side.begin(), side.end());
  }
  return main;
}

}  // namespace

class TaskReader::State {
 public:
  std::span<const PlacedProp> props;
  ClauseReader reader;
};

TaskReader::TaskReader(std::span<const PlacedProp> props, const Vec2& from)
    : state_(std::make_unique<State>(State{props, ClauseReader(props, from)})) {}

TaskReader::~TaskReader() = default;

std::optional<std::vector<Step>> TaskReader::read(const std::string& clause) {
  const auto parts = cut_at_while(clause, state_->props);
  if (!parts || parts->side.empty()) return state_->reader.read(clause);
  auto main = state_->reader.read(parts->main);
  if (main && main->empty()) return main;
  const auto side = state_->reader.read(parts->side);
  if (!main && !side) return std::nullopt;
  const auto or_acted = [](const ClauseReader::Steps& steps, const std::string& text) {
    return steps && !steps->empty() ? *steps : std::vector<Step>{act_step(text)};
  };
  return at_once(or_acted(main, parts->main), or_acted(side, parts->side));
}

void TaskReader::finish() const { state_->reader.finish(); }

}  // namespace understudy
