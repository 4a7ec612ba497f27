#include "core/tasks/clause_reader.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/scene/ground.h"
#include "core/scene/handling.h"
#include "core/scene/step_form.h"
#include "core/tasks/attention.h"
#include "core/tasks/carry.h"
#include "core/tasks/go.h"
#include "core/tasks/prop_names.h"
#include "core/tasks/task_words.h"

namespace understudy {
namespace {

constexpr std::string_view kLeadsToPlace = "on onto to at in into by beside near next toward towards atop against";
constexpr std::string_view kLeadsToMark = "at to toward towards into against by beside near next onto on";
constexpr std::string_view kRelates =
    "around round behind front beside alongside next by near between past beyond away from";
constexpr std::string_view kBeside = "by beside near next";
constexpr std::string_view kNoProps =
    "floor ground air spot left right side front back knees stomach edge way distance room";

ClauseReader::Steps only(Step step) { return std::vector<Step>{std::move(step)}; }

/// The words before a walk's place and after it, as its style. None for a plain walk.
std::string style_of(Phrase before, Phrase after) {
  constexpr std::string_view kPlain =
      "go went head come return move get stand step make do approach circle orbit loop lap circuit pass retreat hide "
      "walk";
  Words style;
  bool plain = after.empty();
  for (const std::string& word : before) {
    if (is_one_of(word, "over back up in a an the one once all full your way right straight now please of take"))
      continue;
    const bool bare = is_form_of(word, kPlain);
    plain = plain && bare;
    if (!bare || !has_word(style, "walk")) style.push_back(bare ? "walk" : word);
  }
  style.insert(style.end(), after.begin(), after.end());
  return plain ? "" : spelled(style);
}

std::string_view relation_in(Phrase words) {
  if (has_word(words, "between")) return "between";
  if (has_word(words, "behind")) return "behind";
  if (has_word(words, "front")) return "in_front_of";
  if (has_word(words, "around round") || find_verb_form(words, "circle orbit loop lap circuit") < words.size())
    return "around";
  if (has_word(words, "away retreat retreats")) return "away_from";
  if (has_word(words, "past beyond pass passes")) return "past";
  return has_word(words, "beside alongside next by near") ? "beside" : "";
}

}  // namespace

ClauseReader::Steps ClauseReader::read(const std::string& text) {
  const Words all = words_of(text);
  if (between_) {
    const PlacedProp* second = object_of(all);
    if (second == nullptr) finish();
    between_->other = second->prop.name;
    return only(*std::exchange(between_, std::nullopt));
  }
  if (props_.empty() || all.empty()) return std::nullopt;
  if (all.size() <= 3 && has_word(all, "get stand") && all.back() == "up") return only(make(Verb::GetUp, nullptr));
  const Phrase words = words_before(all, "with using for like");
  using Reading = Steps (ClauseReader::*)(const Cut&);
  const std::array<std::pair<std::string_view, Reading>, 13> readings = {{{kKicks, &ClauseReader::read_kick},
                                                                          {kThrows, &ClauseReader::read_throw},
                                                                          {kPushes, &ClauseReader::read_push},
                                                                          {kBlows, &ClauseReader::read_blow},
                                                                          {kSits, &ClauseReader::read_sit},
                                                                          {kLies, &ClauseReader::read_lie},
                                                                          {kPoints, &ClauseReader::read_attention},
                                                                          {kLooks, &ClauseReader::read_attention},
                                                                          {kTurns, &ClauseReader::read_attention},
                                                                          {kTouches, &ClauseReader::read_touch},
                                                                          {"", &ClauseReader::read_climb},
                                                                          {kCarries, &ClauseReader::read_carry},
                                                                          {kGoes, &ClauseReader::read_go}}};
  for (const auto& [verbs, reading] : readings) {
    const std::size_t verb = verbs.empty() ? std::min(find_verb_form(words, kClimbs), find_verb_form(words, kGoes))
                                           : find_verb_form(words, verbs);
    if (verb == words.size()) continue;
    if (Steps steps = (this->*reading)({text, all, words, verb})) return steps;
  }
  // Any other way of moving: "moonwalk around the table".
  const bool leads = has_word(words, "to toward towards around round past behind between");
  if (!leads || find_word(words, "the") < 2 || !has_word(words, "the") ||
      prop_named(words_after(words, "the"), props_) == nullptr)
    return std::nullopt;
  return read_go({text, all, words, 0});
}

void ClauseReader::finish() const {
  if (between_) throw InputError("say between " + in_quotes(between_->prop) + " and which other prop");
}

Step ClauseReader::make(Verb verb, const PlacedProp* placed) {
  Step step;
  step.verb = verb;
  if (placed != nullptr) {
    step.prop = placed->prop.name;
    if (verb != Verb::Look && verb != Verb::Point && verb != Verb::Face) place_ = on_floor(placed->transform.position);
    latest_ = placed;
  }
  return step;
}

const PlacedProp* ClauseReader::named(Phrase phrase) {
  // In "the crate on the table" the first is meant; in "the top of the table", the second.
  const Phrase first = phrase.first(phrase.size() - words_after(words_after(phrase, "the that it"), "the that").size());
  const PlacedProp* placed = prop_named(first, props_);
  if (placed == nullptr && has_word(first, "it them") && latest_ != nullptr) return latest_;
  if (placed == nullptr) placed = prop_named(phrase, props_);
  if (placed != nullptr) {
    // "Take three steps" is not about the stairs.
    return has_word(phrase, "step steps flight") && !has_word(phrase, "the that those these") ? nullptr : placed;
  }
  return has_word(phrase, "it them") ? latest_ : nullptr;
}

const PlacedProp* ClauseReader::object_of(Phrase phrase) {
  const PlacedProp* placed = named(phrase);
  if (placed == nullptr && has_word(phrase, "the that") && !has_word(phrase, kNoProps))
    reject_unknown_prop(phrase.subspan(find_word(phrase, "the that")), props_);
  return placed;
}

ClauseReader::Steps ClauseReader::strike_on(const Cut& cut, const PlacedProp* placed, bool kick) {
  if (placed == nullptr && has_word(cut.all, "give")) placed = object_of(cut.all);  // "Give the bag a kick".
  if (placed == nullptr) return std::nullopt;
  Step step = make(Verb::Strike, placed);
  const Phrase manner = words_after(cut.all, "with using");
  const bool left = has_word(manner.empty() ? words_before(cut.all, "the") : manner, "left");
  kick = kick || has_word(manner, "foot leg");
  step.with = kick ? (left ? kLeftFoot : kRightFoot) : (left ? kLeftWrist : kRightWrist);
  const std::string plain =
      "kick punch hit strike knock over down the it with your his her left right foot leg hand fist";
  const Words name = words_of(placed->prop.name + " " + std::string(prop_type_name(placed->prop.type)));
  const bool styled = std::ranges::any_of(cut.all, [&](const std::string& word) {
    return !is_one_of(word, plain) && std::ranges::find(name, word) == name.end();
  });
  if (styled) step.prompt = trimmed(cut.text);
  return only(step);
}

ClauseReader::Steps ClauseReader::send_off(const Cut& cut, Verb verb, const PlacedProp& placed) {
  const Phrase where = words_after(cut.rest(), kLeadsToMark);
  const PlacedProp* mark = object_of(where);
  Step step = make(verb, &placed);
  if (mark != nullptr && mark != &placed) step.other = mark->prop.name;
  if (verb == Verb::Kick && has_word(cut.manner(), "left")) step.with = kLeftFoot;
  lifted_ = nullptr;
  return only(step);
}

ClauseReader::Steps ClauseReader::read_kick(const Cut& cut) {
  const Phrase object = has_word(cut.all, "give") ? cut.words.first(cut.verb) : words_before(cut.rest(), kLeadsToMark);
  const PlacedProp* placed = object_of(object);
  if (placed == nullptr)
    return is_form_of(cut.words[cut.verb], "shoot") ? std::nullopt : strike_on(cut, object_of(cut.rest()), true);
  const bool low = placed->transform.position.y() < 0.1F && placed->prop.size.y() < 0.45F;
  const bool sent = placed->prop.type == PropType::Ball || (placed->prop.type == PropType::Box && low);
  return sent ? send_off(cut, Verb::Kick, *placed) : strike_on(cut, placed, true);
}

ClauseReader::Steps ClauseReader::read_throw(const Cut& cut) {
  const PlacedProp* placed = named(words_before(cut.rest(), kLeadsToMark));
  if (placed == nullptr || has_word(cut.rest(), "punch punches jab jabs hook hooks")) return std::nullopt;
  const bool marked = has_word(cut.rest(), kLeadsToMark);
  if (is_form_of(cut.words[cut.verb], "pass heave") &&
      !(marked && suits(Verb::Throw, placed->prop) && !is_bulky(placed->prop)))
    return std::nullopt;
  return send_off(cut, Verb::Throw, *placed);
}

ClauseReader::Steps ClauseReader::read_push(const Cut& cut) {
  const PlacedProp* placed = named(words_before(words_before(cut.rest(), kLeadsToMark), kRelates));
  if (placed == nullptr || placed->prop.type == PropType::Bag || placed->prop.type == PropType::Ball)
    return std::nullopt;
  const bool placed_somewhere = has_word(cut.rest(), kLeadsToMark);
  if (!is_bulky(placed->prop) &&
      (is_form_of(cut.words[cut.verb], "move shift haul") ||
       (is_free(placed->prop) && !placed_somewhere && is_form_of(cut.words[cut.verb], kBlows))))
    return std::nullopt;
  Steps steps = send_off(cut, Verb::Push, *placed);
  if (is_form_of(cut.words[cut.verb], "pull drag")) steps->front().prompt = "pull";
  return steps;
}

ClauseReader::Steps ClauseReader::read_blow(const Cut& cut) {
  // "Hit the bag with the ball".
  const PlacedProp* missile = has_word(cut.manner(), "with") ? named(cut.manner()) : nullptr;
  const PlacedProp* placed = object_of(cut.rest());
  if (missile == nullptr || placed == nullptr || !suits(Verb::Throw, missile->prop))
    return strike_on(cut, placed, false);
  Step step = make(Verb::Throw, missile);
  step.other = placed->prop.name;
  return only(step);
}

ClauseReader::Steps ClauseReader::rest_on(const Cut& cut, Verb verb) {
  // "Lay the crate on the table" is no lying down.
  if (const PlacedProp* first = named(words_before(cut.rest(), kLeadsToPlace));
      first != nullptr && is_free(first->prop))
    return std::nullopt;
  const PlacedProp* placed = object_of(cut.rest());
  if (placed == nullptr || has_word(cut.rest(), "floor ground")) return std::nullopt;
  Step step = make(verb, placed);
  step.seconds = stated_seconds(cut.text);
  if (cut.manner().size() < 2 || cut.manner().front() != "with") return only(step);
  // "With your arms crossed" is acted once the actor is down.
  Step act;
  act.prompt = spelled(cut.manner().subspan(1));
  act.seconds = std::exchange(step.seconds, kSettlingIn);
  return std::vector<Step>{step, act};
}

ClauseReader::Steps ClauseReader::read_sit(const Cut& cut) { return rest_on(cut, Verb::Sit); }

ClauseReader::Steps ClauseReader::read_lie(const Cut& cut) { return rest_on(cut, Verb::Lie); }

ClauseReader::Steps ClauseReader::read_attention(const Cut& cut) {
  const std::string& word = cut.words[cut.verb];
  const bool head = has_word(cut.words, "head eyes gaze attention");
  const Verb verb = is_form_of(word, kLooks) || head ? Verb::Look
                    : is_form_of(word, kPoints)      ? Verb::Point
                                                     : Verb::Face;
  const bool camera = has_word(cut.rest(), "camera audience viewer me");
  const PlacedProp* placed = named(cut.rest());
  if ((placed == nullptr && !camera) || has_word(cut.rest(), "away")) return std::nullopt;
  if (verb == Verb::Face && placed != nullptr && relation_in(cut.rest()) == "around" &&
      !has_word(cut.rest(), "to toward towards face"))
    return std::nullopt;
  Step step = make(verb, placed);
  step.seconds = stated_seconds(cut.text);
  if (verb == Verb::Point && has_word(cut.all, "hand arm finger") && has_word(cut.all, "left right"))
    step.with = has_word(cut.all, "left") ? kLeftWrist : kRightWrist;
  return only(step);
}

ClauseReader::Steps ClauseReader::read_touch(const Cut& cut) {
  const PlacedProp* placed = named(cut.rest().empty() ? words_before(cut.manner(), "with using") : cut.rest());
  if (placed == nullptr) return std::nullopt;
  const Footprint outline = footprint(*placed);
  const Vec2 outward = (place_ - outline.centre).normalized();
  Vec3 point = at_height(outline.centre, std::min(outline.top + 0.04F, 1.3F));
  for (int i = 0;
       i < 2000 && outline.distance(on_floor(point)) < (outline.top > 1.3F ? 0.05F : -0.06F) && !outward.isZero(); ++i)
    point += at_height(0.02F * outward, 0);
  Step step = make(Verb::Reach, nullptr);
  latest_ = placed;
  step.to = point;
  step.with = has_word(cut.manner(), "left") ? kLeftWrist : kRightWrist;
  return only(step);
}

ClauseReader::Steps ClauseReader::read_climb(const Cut& cut) {
  const Phrase rest = cut.rest();
  const std::string& word = cut.words[cut.verb];
  const Phrase lead = words_before(rest, "the that it");
  if (has_word(lead, kRelates) && !has_word(lead, "from")) return std::nullopt;
  const PlacedProp* placed = named(words_before(rest.subspan(lead.size() < rest.size() ? lead.size() : 0), "to onto"));
  const bool down = has_word(lead, "off down downstairs") || is_form_of(word, "descend dismount");
  if (placed == nullptr) {
    const bool raised = std::ranges::any_of(props_, [](const PlacedProp& p) { return bears_feet(p.prop); });
    const bool bare = lead.size() == rest.size() && is_form_of(word, "step climb come hop");
    return down && raised && bare ? only(make(Verb::StepOff, nullptr)) : std::nullopt;
  }
  const bool toward = has_word(lead, "to toward towards") && !has_word(lead, "on top");
  const bool over = has_word(lead, "over across") || is_form_of(word, "cross hurdle vault clear");
  const bool up = has_word(lead, "on onto atop top upon upstairs") ||
                  (has_word(lead, "in into") && is_form_of(word, "get")) || is_form_of(word, "climb mount ascend") ||
                  (has_word(lead, "up") && !toward);
  if (!(down || up || over) || (toward && !is_form_of(word, "climb"))) return std::nullopt;
  const bool seat = has_back(placed->prop) || placed->prop.type == PropType::Bed;
  if (seat && !over && (down || is_form_of(word, "get stand")) && (down || has_word(lead, "up from")))
    return only(make(Verb::GetUp, nullptr));
  if (has_word(lead, "from") && !down) return only(make(Verb::GetUp, nullptr));
  if (seat && is_form_of(word, "get climb") && up)
    return only(make(placed->prop.type == PropType::Bed ? Verb::Lie : Verb::Sit, placed));
  Step step = make(down ? Verb::StepOff : over && !has_word(lead, "on onto") ? Verb::StepOver : Verb::StepOn, placed);
  if (!is_form_of(word, kClimbs) || is_form_of(word, "hop jump leap vault hurdle"))
    step.prompt = style_of(cut.words.first(cut.verb + 1), cut.manner());
  return only(step);
}

Step ClauseReader::carry_step(const PlacedProp& load, Phrase where) {
  constexpr float kRoom = 0.55F;  // Metres.
  const bool floor = has_word(where, "floor ground");
  const PlacedProp* holder = floor && !has_word(where, kBeside) ? nullptr : prop_named(where, props_);
  if (holder == nullptr && !where.empty() && !floor) reject_unknown_prop(where.subspan(1), props_);
  if (holder == nullptr) return make(Verb::PutDown, &load);
  const auto beside = open_ground(obstacles_among(props_), footprint(*holder),
                                  heading_of(Vec2(place_ - footprint(*holder).centre)), kRoom);
  const bool on_top = holder->prop.type != PropType::Bag && !has_word(where, kBeside);
  if (!on_top && !beside) throw InputError("there is no free floor near " + in_quotes(holder->prop.name));
  Step step = make(Verb::Carry, &load);
  step.to = on_top ? top_of(*holder) : at_height(*beside, 0);
  place_ = on_floor(*step.to);
  return step;
}

ClauseReader::Steps ClauseReader::read_carry(const Cut& cut) {
  const std::string& word = cut.words[cut.verb];
  const Phrase rest = cut.rest();
  const std::size_t split =
      std::min(find_word(rest, kLeadsToPlace), find_word(rest, "around round behind between past away"));
  const Phrase object = rest.first(std::min(split, find_word(rest, "from off")));
  const bool weak =
      is_form_of(word, "get raise lower hold leave return drop grab grasp lay");  // Often not about a prop.
  const PlacedProp* load = lifted_ != nullptr && has_word(object, "it") ? lifted_
                           : weak                                       ? named(object)
                                                                        : object_of(object);
  if (load == nullptr || (weak && !is_free(load->prop))) return std::nullopt;
  Phrase where = rest.subspan(split);
  // "Get the chest to the sofa" leaves open how.
  if (is_bulky(load->prop) && !where.empty() && is_form_of(word, "get bring take"))
    return send_off(cut, Verb::Push, *load);
  const bool lifts = is_form_of(word, "pick lift grab hold raise hoist fetch get collect grasp scoop heave");
  // "Pick up the crate on the table" and "hold it in your arms" give no place to go to.
  if (!where.empty() && ((lifts && !is_one_of(where.front(), "to onto into")) || has_word(where, "hands arms chest")) &&
      (lifts || named(where) == nullptr))
    where = {};
  const Phrase lead = words_before(where, "the that");
  if (const std::string_view relation = relation_in(lead); !relation.empty() && relation != "beside") {
    std::vector<Step> steps = {make(Verb::PickUp, load)};
    const Steps way = go_by(where, {});
    if (way) steps.insert(steps.end(), way->begin(), way->end());
    if (way && !between_ && is_form_of(word, "put place set leave drop")) steps.push_back(make(Verb::PutDown, load));
    lifted_ = steps.back().verb == Verb::PutDown ? nullptr : load;
    return way ? Steps(steps) : std::nullopt;
  }
  lifted_ = nullptr;
  if (where.empty() && has_word(rest, "back") && !has_word(rest, "up down")) {
    Step step = make(Verb::Carry, load);
    step.to = load->transform.position;
    return only(step);
  }
  if (!where.empty() || has_word(rest, "down") || is_form_of(word, "drop lower leave"))
    return only(carry_step(*load, where));
  lifted_ = load;
  return only(make(Verb::PickUp, load));
}

ClauseReader::Steps ClauseReader::go_by(Phrase where, const std::string& style) {
  const std::size_t start = find_word(where, "the that it a");
  const Phrase object = where.subspan(start < where.size() && where[start] != "a" ? start : 0);
  // "Past the sofa to the table" and "between the sofa and the table" name two.
  const std::string_view joins = "to toward towards and";
  const bool two = has_word(words_after(object, "the that"), joins) &&
                   has_word(words_after(words_after(object, "the that"), joins), "the that") &&
                   !has_word(words_before(object, joins), kNoProps);
  const std::string_view relation =
      relation_in(two ? where.first(where.size() - words_after(object, joins).size()) : where);
  const Phrase first = two ? words_before(object, joins) : object;
  const PlacedProp* placed = relation.empty() ? object_of(first) : named(first);
  if (placed == nullptr) return std::nullopt;
  Step step = make(Verb::Go, placed);
  step.prompt = style;
  step.relation = relation;
  const PlacedProp* second = two ? object_of(words_after(object, joins)) : nullptr;
  if (relation == "between" && second == nullptr) {
    between_ = step;
    return std::vector<Step>{};
  }
  if (relation == "between") step.other = second->prop.name;
  if (second == nullptr || relation == "between") {
    const std::size_t times = has_word(where, "twice") && relation == "around" ? 2 : 1;
    return std::vector<Step>(times, step);
  }
  Step onward = make(Verb::Go, second);
  onward.prompt = style;
  // On the way to somewhere, "around" and "from" only tell what is passed.
  if (relation == "around" || (relation.empty() && has_word(where, "from"))) return only(onward);
  return std::vector<Step>{step, onward};
}

ClauseReader::Steps ClauseReader::read_go(const Cut& cut) {
  const std::size_t own = find_verb_form(cut.words, "approach circle orbit loop lap circuit pass retreat");
  const std::size_t split = std::min({own, find_word(cut.words, "to toward towards"), find_word(cut.words, kRelates)});
  if (split == cut.words.size()) return std::nullopt;
  const Words before = split == own ? words_of(spelled(cut.words.first(split)) + " walk")
                                    : Words(cut.words.begin(), cut.words.begin() + static_cast<std::ptrdiff_t>(split));
  Words after(cut.manner().begin(), cut.manner().end());
  if (cut.words.back().ends_with("ly") || is_one_of(cut.words.back(), "backward backwards sideways fast"))
    after.insert(after.begin(), cut.words.back());
  // "Walk to the sofa with the crate".
  const PlacedProp* load = has_word(cut.manner(), "the") ? prop_named(cut.manner(), props_) : nullptr;
  if (load != nullptr && !suits(Verb::PickUp, load->prop)) load = nullptr;
  if (load != nullptr) after.resize(after.size() - cut.manner().size());
  Steps steps = go_by(cut.words.subspan(split), style_of(before, after));
  if (steps && load != nullptr) steps->insert(steps->begin(), make(Verb::PickUp, lifted_ = load));
  return steps;
}

}  // namespace understudy
