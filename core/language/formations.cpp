// The rules of Reader for how actors stand to one another: abreast, in file, face to face, back to back or apart.

#include <algorithm>
#include <utility>

#include "core/language/clause_reader.h"
#include "core/language/opening.h"
#include "core/language/senses.h"
#include "core/language/stems.h"
#include "core/scene/cast.h"

namespace understudy::grammar {
namespace {

struct Formation {
  enum class Shape { Abreast, File, Facing, Backing };
  Shape shape = Shape::Abreast;
  float gap = 0;  ///< Metres from one to the next; 0 for as they stand.
  bool touching = false;
};

constexpr float kElbowRoom = 0.8F;  // Metres.

constexpr std::pair<std::string_view, Formation> kFormations[] = {
    {"side by side", {Formation::Shape::Abreast, kElbowRoom}},
    {"shoulder to shoulder", {Formation::Shape::Abreast, 0.65F}},
    {"abreast", {Formation::Shape::Abreast, kElbowRoom}},
    {"line/lines/lined/lining up", {Formation::Shape::Abreast, kElbowRoom}},
    {"hand/arm in hand/arm", {Formation::Shape::Abreast, kElbowRoom, true}},
    {"hold/holds/holding/held/join/joins/joining hands", {Formation::Shape::Abreast, kElbowRoom, true}},
    {"link/links/linking/linked arms", {Formation::Shape::Abreast, kElbowRoom, true}},
    {"in? single file", {Formation::Shape::File, 1.1F}},
    {"one behind the? other/another", {Formation::Shape::File, 1.1F}},
    {"back to back", {Formation::Shape::Backing, 0.65F}},
    {"toe/nose/eye/chest to toe/nose/eye/chest", {Formation::Shape::Facing, 0.65F}},
    {"face to face", {Formation::Shape::Facing}}};

/// These say how actors stand only after a verb of standing: "three times in a row" and "jump far apart" do not.
constexpr std::pair<std::string_view, Formation> kStances[] = {
    {"in a row/line", {Formation::Shape::Abreast, kElbowRoom}},
    {"close together", {Formation::Shape::Abreast, 0.65F}},
    {"far/well apart", {Formation::Shape::Facing, 3}}};

constexpr std::string_view kStanding = "stand/stands/stood/standing/move/moves/get/gets/step/steps/stay/stop/stops";

/// Finds a formation, and gives it with the place and the number of its words.
std::optional<Formation> formation_in(const Clause& clause, std::size_t& at, std::size_t& length) {
  const auto says = [&](std::string_view pattern) {
    return (length = clause.fits(at = clause.find(pattern), pattern));
  };
  for (const auto& [pattern, formation] : kFormations) {
    // "Two jumps back to back" are in a row.
    if (Words words = clause.open(); formation.shape == Formation::Shape::Backing && take_amount(words).times) continue;
    if (says(pattern) > 0 && !clause.has("hands up/out/over/above/behind/in/on/to/together")) return formation;
  }
  if (clause.size() < 2 || !is_among(clause[0], kStanding)) return std::nullopt;
  for (const auto& [pattern, formation] : kStances) {
    if (says(pattern) > 0) return formation;
  }
  if (clause.open().back() != "apart") return std::nullopt;
  Words words(clause.open().begin() + 1, clause.open().end() - 1);
  take_phrase(words, "about/around/roughly");
  const std::optional<float> metres = take_amount(words).metres;
  constexpr float kFarthest = 20;  // Metres.
  if (!metres || !words.empty() || *metres > kFarthest) return std::nullopt;
  at = 1;
  length = clause.size() - 1;
  return Formation{Formation::Shape::Facing, std::max(*metres, 0.65F)};
}

/// Where each actor stands, the first where it is. Empty if props are in the way.
std::vector<Vec2> places_for(const Formation& formation, const std::vector<int>& actors, const Whereabouts& room) {
  constexpr float kClearance = 0.3F;  // Metres from a prop.
  const Bearing& first = room.bearing_before(actors[0]);
  const Vec2 toward = room.bearing_before(actors[1]).place - first.place;
  const bool opposed = formation.shape == Formation::Shape::Facing || formation.shape == Formation::Shape::Backing;
  Vec2 way = opposed                                     ? facing(heading_of(toward))
             : formation.shape == Formation::Shape::File ? facing(first.heading + kPi)
                                                         : facing(first.heading + kPi / 2);
  if (formation.shape == Formation::Shape::Abreast && way.dot(toward) < 0) way = -way;
  const auto is_open = [&room](const Vec2& point) {
    return std::ranges::none_of(room.props(), [&point](const PlacedProp& placed) {
      return placed.prop.type != PropType::Person && placed.prop.type != PropType::Item &&
             footprint(placed).distance(point) < kClearance;
    });
  };
  for (const float sign : {1.F, -1.F}) {
    std::vector<Vec2> places = {first.place};
    while (places.size() < actors.size()) places.emplace_back(places.back() + sign * formation.gap * way);
    if (std::all_of(places.begin() + 1, places.end(), is_open)) return places;
    if (formation.shape == Formation::Shape::File) break;
  }
  return {};
}

}  // namespace

/// Puts the actors into the formation that a clause names, and gives whether that is all that it asks for.
bool Reader::form_up(Clause& clause, std::vector<int>& actors) {
  std::size_t at = 0;
  std::size_t length = 0;
  const std::optional<Formation> formation = formation_in(clause, at, length);
  if (!formation) return false;
  if (const Mention* other =
          clause.fits(at + length, "with @") > 0 ? clause.word(at + length + 1).mention.get() : nullptr;
      other != nullptr && other->type == PropType::Person) {
    std::ranges::copy_if(other->props, std::back_inserter(actors),
                         [own = actors](int one) { return std::ranges::count(own, one) == 0; });
    clause.actors = actors;
    length += 2;
  }
  // "Side by side, they bow".
  if (length == clause.size() && clause.actors.empty() && next() != nullptr && !next()->opens)
    clause.actors = actors = actors_of(*next());
  // "Stand back to back", with no subject, is said to both.
  if (const int other = other_than(actors, false); clause.actors.empty() && !clause.has_subject && other != kNoProp &&
                                                   !formation->touching && !clause.has(kMention)) {
    actors.push_back(other);
    clause.actors = actors;
  }
  if (actors.size() < 2 || std::ranges::count(actors, kStranger) > 0) return false;
  const bool backs = formation->shape == Formation::Shape::Backing;
  const bool faces = formation->shape == Formation::Shape::Facing;
  const TextSpan span = clause.set_aside(at, length);
  const auto tell_that = [&](const std::string& what) {
    reading_.notices.push_back(in_quotes(typed(span)) + what);
    clause.claim(span, Role::Told);
  };
  const std::string verb = clause[verb_place(clause, matcher_.vocabulary())];
  const bool sits = is_example(verb, {Sense::Sit, Sense::Slump, Sense::Lie}) && !clause.has("floor/ground");
  const bool late =
      clause.empty() && !clause.opens && (clause.link >= Link::With || typed(span).find("ing ") != std::string::npos);
  room_->gather(actors);
  const bool seated =
      std::ranges::any_of(actors, [this](int one) { return room_->bearing_before(one).seat != kNoProp; });
  const bool stays =
      sits || late || (seated && formation->touching) || (is_among(verb, kStanding) && clause.has(kMention));
  const std::vector<Vec2> places = stays ? std::vector<Vec2>() : places_for(*formation, actors, *room_);
  if (formation->touching) {
    tell_that(std::string(": the actors cannot keep hold of each other") +
              (places.empty() ? "." : ", and only take their places side by side."));
  } else if (stays ? formation->shape != Formation::Shape::Abreast : places.empty() && formation->gap > 0) {
    tell_that(" is left out: the actors cannot take such places there.");
  }
  clause.claim(span, Role::Place);
  const bool all = clause.empty() || (clause.size() == 1 && is_among(clause[0], kStanding)) ||
                   clause.fits(0, "end/ends up") == clause.size();
  if (all) clause.claim_all(Role::Action);
  if (places.empty() && (stays || formation->gap > 0)) return all;
  cues_.next_turn();
  const float heading = room_->bearing_before(actors[0]).heading;
  for (std::size_t turn = 0; turn < actors.size(); ++turn) {
    room_->become(actors[turn]);
    FlatStep& step = beats().emplace_back(Beat{{}, span, {}, {}}).step;
    step.label = typed(span);
    if (formation->gap == 0) {
      step.verb = Verb::Face;
      step.prop = room_->prop(actors[turn == 0 ? 1 : 0]).name;
    } else {
      step.verb = Verb::Go;
      step.to = at_height(room_->place = places[turn], 0);
      const Vec2 toward = places[turn == 0 ? 1 : 0] - places[turn];
      step.heading = room_->heading = faces ? heading_of(toward) : backs ? heading_of(Vec2(-toward)) : heading;
      room_->seat = room_->by = kNoProp;
      room_->low = room_->lying = false;
    }
    cues_.enter(actors[turn], beats().size() - 1);
  }
  // What follows begins when all are in place.
  if (all) {
    last_actors_ = actors;
    ended_ = true;
  } else {
    clause.link = Link::Then;
    clause.opens = true;
  }
  return all;
}

}  // namespace understudy::grammar
