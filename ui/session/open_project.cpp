#include "ui/session/open_project.h"

#include <map>
#include <utility>

#include "core/scene/cast.h"
#include "core/take/parts.h"
#include "core/take/set.h"

namespace understudy {

Project OpenProject::as_saved() const {
  Project project = project_;
  swap_with_first(project.takes[project.current], actor_);
  return project;
}

void OpenProject::mark_saved(std::filesystem::path path) {
  path_ = std::move(path);
  modified_ = false;
  notifier_.notify(Notifier::kDocument);
}

void OpenProject::mark_modified() {
  count_revision();
  if (!std::exchange(modified_, true)) notifier_.notify(Notifier::kDocument);
}

void OpenProject::replace(Project project, std::filesystem::path path) {
  project_ = std::move(project);
  for (Take& take : project_.takes) take.others.resize(take.scene.others.size());
  path_ = std::move(path);
  actor_ = 0;
  modified_ = false;
  count_revision();
}

void OpenProject::bring_first(int actor) {
  swap_with_first(own_take(), actor_);
  actor_ = actor;
  swap_with_first(own_take(), actor_);
}

void OpenProject::with_casts_in_order(const std::function<void(Project&)>& change) {
  const std::string directed = actor_name(take().scene, 0);
  bring_first(0);
  change(project_);
  bring_first(find_actor(take().scene, directed).value_or(0));
}

Take in_cast_order(Take take, int directed) {
  if (directed < cast_size(take.scene)) swap_with_first(take, directed);
  return take;
}

Project project_of(Scene scene, const Parameters& parameters) {
  Project project;
  Take& take = project.takes.emplace_back();
  take.name = "Take 1";
  take.scene = std::move(scene);
  take.parameters = parameters;
  return project;
}

std::vector<Prop> room_at(const Take& take, int frame) {
  if (take.frames() == 0) return take.scene.props;
  std::vector<Prop> room;
  for (PlacedProp& placed : props_at(take, frame)) {
    if (!is_thrown(take, placed.prop)) room.push_back(std::move(placed.prop));
  }
  // A changed prop has the latest track, and should still keep its place in the list.
  std::map<std::string_view, std::size_t> places;
  for (const Prop& prop : take.scene.props) places.emplace(prop.name, places.size());
  std::ranges::stable_sort(room, {}, [&places](const Prop& prop) {
    return places.contains(prop.name) ? places.at(prop.name) : places.size();
  });
  return room;
}

}  // namespace understudy
