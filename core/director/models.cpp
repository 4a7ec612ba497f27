#include "core/director/models.h"

#include <fstream>

#include "core/nn/weights.h"

namespace understudy {

Models::Models(const std::filesystem::path& folder, const std::filesystem::path& library_folder)
    : policy(load_policy(folder / "tracker.weights")),
      planner(folder),
      library(std::make_unique<Library>(library_folder)) {
  // A trainer's planner may lack these, but a stage's may not. Reading one says what is wrong.
  for (const char* name : {"bending.weights", "duets.weights"}) {
    if (!std::filesystem::exists(folder / name)) std::ignore = Weights::load(folder / name);
  }
  std::ifstream trials(folder / "hard-actions.txt");
  float wire = 0;
  for (std::string title; std::getline(trials >> wire >> std::ws, title);) hard.emplace(title, wire);
}

std::shared_ptr<const Models> load_models(const std::filesystem::path& folder, const std::filesystem::path& library) {
  return std::make_shared<const Models>(folder, library);
}

}  // namespace understudy
