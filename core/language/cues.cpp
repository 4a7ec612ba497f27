#include "core/language/cues.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/scene/step_form.h"

namespace understudy::grammar {

std::size_t Cues::count() const {
  std::size_t sum = 0;
  for (const auto& entry : beats_) sum += entry.second.size();
  return sum;
}

int Cues::named(const std::string& name) const {
  const auto found = std::ranges::find(props_, name, [](const PlacedProp& placed) { return placed.prop.name; });
  return found == props_.end() ? -1 : static_cast<int>(found - props_.begin());
}

std::string Cues::cue_of(int actor) {
  if (actor < 0 || beats_[actor].empty()) return {};
  FlatStep& step = beats_[actor].back().step;
  if (step.cue.empty())
    step.cue = fmt::format("{} {}: {}", props_[actor].prop.name, beats_[actor].size(), verb_name(step.verb));
  return step.cue;
}

void Cues::next_turn() {
  if (busy_.empty()) return;
  gate_.clear();
  for (const int actor : std::exchange(busy_, {})) gate_[actor] = cue_of(actor);
}

bool Cues::depends(int actor, std::size_t first) const {
  const auto is_shared = [this](const std::string& name) {
    return named(name) >= 0 && is_free(props_[named(name)].prop) && props_[named(name)].prop.type != PropType::Person;
  };
  const auto at_door = [](const FlatStep& step) { return step.verb >= Verb::Open && step.verb <= Verb::GoThrough; };
  const std::vector<Beat>& own = beats_.at(actor);
  return std::ranges::any_of(busy_, [&](int other) {
    if (other == actor || !beats_.contains(other) || beats_.at(other).empty()) return false;
    const FlatStep& theirs = beats_.at(other).back().step;
    if (theirs.verb == Verb::Follow || (own[first].step.verb == Verb::Follow && theirs.verb == Verb::Go)) return false;
    if (!theirs.look_at.empty() && named(theirs.look_at) == actor &&
        (theirs.verb == Verb::Act || theirs.verb == Verb::Reach))
      return true;  // It is answered.
    const bool attends = theirs.verb == Verb::Look || theirs.verb == Verb::Face || theirs.verb == Verb::Point;
    if (at_door(theirs) || takes_two(theirs.verb) || named(theirs.other) == actor ||
        (named(theirs.prop) == actor && !attends))
      return true;
    return std::any_of(own.begin() + static_cast<std::ptrdiff_t>(first), own.end(), [&](const Beat& beat) {
      const FlatStep& step = beat.step;
      return (step.prop == theirs.prop && is_shared(step.prop) && !attends) ||
             (step.prop == theirs.prop && theirs.verb == Verb::Point && step.verb != Verb::Point) ||
             ((step.verb == Verb::Go || step.verb == Verb::StepOver) && named(step.prop) == other) ||
             (step.verb == Verb::Reach && named(step.look_at) == other) ||
             (step.verb == Verb::Sit && theirs.verb == Verb::GetUp);
    });
  });
}

void Cues::enter(int actor, std::size_t first) {
  std::vector<Beat>& own = beats_[actor];
  if (first >= own.size()) return;
  const auto wait = [](FlatStep& step, const std::string& cue) {
    if (!cue.empty() && std::ranges::count(step.after, cue) == 0) step.after.push_back(cue);
  };
  const auto waited = [&own](const std::string& cue) {
    return std::ranges::any_of(own, [&cue](const Beat& beat) { return std::ranges::count(beat.step.after, cue) > 0; });
  };
  // Beats that are done at once may have changed places.
  for (std::size_t at = first + 1; at < own.size(); ++at) {
    for (const std::string& cue : std::exchange(own[at].step.after, {})) wait(own[first].step, cue);
  }
  for (const auto& [other, cue] : gate_) {
    if (other != actor && !waited(cue)) wait(own[first].step, cue);
  }
  if (const std::string cue = std::exchange(engaged_[actor], {}); !waited(cue)) wait(own[first].step, cue);
  for (std::size_t at = first; at < own.size(); ++at) {
    own[at].order = entered_++;
    const int partner = takes_two(own[at].step.verb) ? named(partner_of(to_step(own[at].step))) : -1;
    if (partner < 0 || partner == actor) continue;
    for (const std::string& cue : {cue_of(partner), engaged_[partner]}) {
      const auto gives = [&cue](const Beat& beat) { return beat.step.cue == cue; };
      if (!waited(cue) && std::ranges::none_of(own, gives)) wait(own[at].step, cue);
    }
    if (at + 1 == own.size()) engaged_[partner] = cue_of(actor);
  }
  if (!props_.empty()) busy_.insert(actor);
}

std::vector<Beat> Cues::merged(int self) {
  std::vector<Beat> all;
  std::set<std::string> awaited;
  for (auto& [actor, own] : beats_) {
    int order = 0;
    for (Beat& beat : own) {
      beat.order = order = std::max(order, beat.order);
      if (actor != self) beat.actor = props_[actor].prop.name;
      awaited.insert(beat.step.after.begin(), beat.step.after.end());
      all.push_back(std::move(beat));
    }
  }
  for (Beat& beat : all) {
    if (!awaited.contains(beat.step.cue)) beat.step.cue.clear();
  }
  std::ranges::stable_sort(all, {}, &Beat::order);
  return all;
}

}  // namespace understudy::grammar
