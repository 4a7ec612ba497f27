#include "core/scene/flat_step.h"

#include <algorithm>
#include <utility>

namespace understudy {
namespace {

using std::swap;

// Each `trade` swaps a deed's fields with the flat ones that spell them. One side is blank, so it serves both ways.

void trade(deeds::Go::Relation& relation, std::string& name) {
  if (relation != deeds::Go::Relation::UpTo) {
    name = kRelations[static_cast<std::size_t>(relation) - 1];
  } else if (const auto found = find_relation(name)) {
    relation = *found;
    name.clear();
  }
}

void trade(deeds::Aim& aim, std::string& name, FlatStep& flat) {
  swap(aim.prop, name);
  swap(aim.point, flat.to);
}

void trade(deeds::Act& act, FlatStep& flat) { swap(act.prompt, flat.prompt); }

void trade(deeds::Go& go, FlatStep& flat) {
  swap(go.to, flat.to);
  swap(go.heading, flat.heading);
  swap(go.path, flat.path);
  swap(go.prop, flat.prop);
  trade(go.relation, flat.relation);
  swap(go.other, flat.other);
}

void trade(deeds::Reach& reach, FlatStep& flat) {
  swap(reach.point, flat.to);
  swap(reach.limb, flat.with);
}

void trade(deeds::Strike& strike, FlatStep& flat) {
  swap(strike.prop, flat.prop);
  swap(strike.spot, flat.to);
  swap(strike.limb, flat.with);
}

template <Verb kVerb>
void trade(deeds::OnSeat<kVerb>& deed, FlatStep& flat) {
  swap(deed.seat, flat.prop);
}

void trade(deeds::GetUp& /*deed*/, FlatStep& /*flat*/) {}

template <Verb kVerb>
void trade(deeds::Attend<kVerb>& deed, FlatStep& flat) {
  trade(deed.target, flat.prop, flat);
}

void trade(deeds::Point& point, FlatStep& flat) {
  trade(point.target, flat.prop, flat);
  swap(point.hand, flat.with);
}

template <Verb kVerb>
void trade(deeds::OfLoad<kVerb>& deed, FlatStep& flat) {
  swap(deed.load, flat.prop);
}

void trade(deeds::Carry& carry, FlatStep& flat) {
  swap(carry.load, flat.prop);
  swap(carry.to, flat.to);
}

void trade(deeds::PutDown& put, FlatStep& flat) {
  swap(put.load, flat.prop);
  trade(put.onto, flat.other, flat);
}

void trade(deeds::Push& push, FlatStep& flat) {
  swap(push.box, flat.prop);
  trade(push.goal, flat.other, flat);
}

void trade(deeds::Throw& toss, FlatStep& flat) {
  swap(toss.missile, flat.prop);
  trade(toss.target, flat.other, flat);
}

void trade(deeds::Kick& kick, FlatStep& flat) {
  swap(kick.missile, flat.prop);
  trade(kick.target, flat.other, flat);
  swap(kick.foot, flat.with);
}

template <Verb kVerb>
void trade(deeds::Climb<kVerb>& deed, FlatStep& flat) {
  swap(deed.prop, flat.prop);
}

template <Verb kVerb>
void trade(deeds::AtDoor<kVerb>& deed, FlatStep& flat) {
  swap(deed.door, flat.prop);
}

void trade(deeds::Use& use, FlatStep& flat) {
  swap(use.item, flat.prop);
  swap(use.prompt, flat.prompt);
}

template <Verb kVerb>
void trade(deeds::WithLeader<kVerb>& deed, FlatStep& flat) {
  swap(deed.leader, flat.prop);
}

template <Verb kVerb>
void trade(deeds::WithPartner<kVerb>& deed, FlatStep& flat) {
  swap(deed.partner, flat.prop);
}

void trade(deeds::Give& give, FlatStep& flat) {
  swap(give.load, flat.prop);
  swap(give.partner, flat.other);
}

void trade(deeds::Punch& punch, FlatStep& flat) {
  swap(punch.partner, flat.prop);
  swap(punch.hand, flat.with);
}

template <std::size_t... kIndex>
Deed blank_deed(Verb verb, std::index_sequence<kIndex...> /*indices*/) {
  Deed deed;
  ((kIndex == static_cast<std::size_t>(verb) ? void(deed.emplace<kIndex>()) : void()), ...);
  return deed;
}

}  // namespace

std::optional<deeds::Go::Relation> find_relation(std::string_view name) {
  const auto* found = std::ranges::find(kRelations, name);
  if (found == kRelations.end()) return std::nullopt;
  return static_cast<deeds::Go::Relation>(found - kRelations.begin() + 1);
}

FlatStep to_flat(const Step& step) {
  FlatStep flat{step, step.unused, step.verb(), step.way};
  std::visit([&flat](auto deed) { trade(deed, flat); }, step.deed);
  return flat;
}

Step to_step(FlatStep flat) {
  Step step;
  step.deed = blank_deed(flat.verb, std::make_index_sequence<std::variant_size_v<Deed>>());
  std::visit([&flat](auto& deed) { trade(deed, flat); }, step.deed);
  step.way = std::move(flat.prompt);
  step.unused = static_cast<const FlatFields&>(flat);
  static_cast<Delivery&>(step) = static_cast<const Delivery&>(flat);
  return step;
}

const std::string& prompt_of(const Step& step) {
  if (const auto* act = step.as<deeds::Act>()) return act->prompt;
  if (const auto* use = step.as<deeds::Use>()) return use->prompt;
  return step.way;
}

std::string prop_of(const Step& step) { return to_flat(step).prop; }

std::optional<Vec3> point_of(const Step& step) { return to_flat(step).to; }

std::array<std::string, 4> names_in(const Step& step) {
  const FlatStep flat = to_flat(step);
  return {flat.prop, flat.other, flat.look_at, flat.point_at};
}

void replace_name(Step& step, const std::string& from, const std::string& to) {
  FlatStep flat = to_flat(step);
  for (std::string* name : {&flat.prop, &flat.other, &flat.look_at, &flat.point_at}) {
    if (*name == from) *name = to;
  }
  step = to_step(std::move(flat));
}

}  // namespace understudy
