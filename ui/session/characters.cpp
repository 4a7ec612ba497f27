#include "ui/session/characters.h"

#include "core/import/import.h"
#include "core/scene/cast.h"

namespace understudy {

void Characters::set_cast(Cast cast, std::string file, PerJoint<std::string> bones) {
  cast_ = std::move(cast);
  Project& project = project_.own_contents();
  if (file != project.character || bones != project.bones) project_.mark_modified();
  project.character = std::move(file);
  project.bones = std::move(bones);
  notifier_.notify(Notifier::kFrame | Notifier::kDocument);
}

void Characters::load(const std::string& file) const { own_[file] = load_cast(file).performer; }

void Characters::forget() {
  own_.clear();
  if (project_.contents().character.empty() && !cast_.is_default) cast_ = {};
}

const std::string& Characters::own_file_of(int actor) const {
  return billing_of(project_.take().scene, project_.slot_of(actor)).character;
}

const std::string& Characters::file_of(int actor) const {
  const std::string& file = own_file_of(actor);
  return file.empty() ? project_.contents().character : file;
}

const Performer& Characters::performer(int actor) const {
  const std::string& file = own_file_of(actor);
  if (file.empty()) return cast_.performer;
  try {
    if (!own_.contains(file)) load(file);
  } catch (const InputError& error) {
    own_[file] = default_performer();
    const std::string name = actor_name(project_.take().scene, project_.slot_of(actor));
    notifier_.notice("The default body stands in for " + name + ". " + error.what());
  }
  return own_.at(file);
}

}  // namespace understudy
