#include "core/import/import.h"
#include "core/scene/cast.h"
#include "core/take/parts.h"
#include "ui/session/session.h"

// Who in a session's cast is directed, and what each looks like.
namespace understudy {

Take in_cast_order(Take take, int directed) {
  if (directed < cast_size(take.scene)) swap_with_first(take, directed);
  return take;
}

Project Session::document() const {
  Project project = project_;
  swap_with_first(project.takes[project.current], actor_);
  return project;
}

void Session::bring_first(int actor) {
  swap_with_first(own_take(), actor_);
  actor_ = actor;
  swap_with_first(own_take(), actor_);
}

void Session::with_casts_in_order(const std::function<void()>& change) {
  const std::string directed = actor_name(take().scene, 0);
  bring_first(0);
  change();
  bring_first(find_actor(take().scene, directed).value_or(0));
}

void Session::select_actor(int actor) {
  if (actor == actor_ || actor < 0 || actor >= cast_size()) return;
  steer(std::nullopt);
  bring_first(actor);
  if (live_) stage_.send([actor](Stage& stage) { stage.select(actor); });
  selected_segment_ = -1;
  draws_ = {};
  notify(kFrame | kTakes | kProps | kQueue | kDocument);
}

void Session::load_character(const std::string& file) const { characters_[file] = load_cast(file).performer; }

const std::string& Session::character_of(int actor) const {
  const std::string& own = billing_of(take().scene, slot_of(actor)).character;
  return own.empty() ? project_.character : own;
}

const Performer& Session::performer(int actor) const {
  const std::string& file = billing_of(take().scene, slot_of(actor)).character;
  if (file.empty()) return cast_.performer;
  try {
    if (!characters_.contains(file)) load_character(file);
  } catch (const InputError& error) {
    characters_[file] = default_performer();
    notice("The default body stands in for " + actor_name(take().scene, slot_of(actor)) + ". " + error.what());
  }
  return characters_.at(file);
}

}  // namespace understudy
