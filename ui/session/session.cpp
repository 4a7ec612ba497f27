#include "ui/session/session.h"

namespace understudy {

Session::Session(std::shared_ptr<const Models> networks, const Parameters& parameters) : models(std::move(networks)) {
  open(project_of({}, parameters), {});
}

void Session::open(Project opened, std::filesystem::path path) {
  project.replace(std::move(opened), std::move(path));
  characters.forget();
  selection.forget();
  editor.forget_history();
  transport.put_at(0);
  transport.settle();
  recorder.perform_scripts();
}

void Session::play() {
  const bool at_end = transport.frame() == project.last_frame() && !transport.range();
  if (project.take().frames() == 0 || (at_end && stage.live() && stage.has_more())) return recorder.record();
  transport.replay();
}

void Session::tick(double seconds) {
  if (transport.recording()) return recorder.tick(seconds);
  if (transport.playing()) transport.tick(seconds);
}

}  // namespace understudy
