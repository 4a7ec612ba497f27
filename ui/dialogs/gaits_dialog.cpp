#include "ui/dialogs/gaits_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QSettings>

#include "core/director/models.h"
#include "core/export/export.h"
#include "core/gaits/gait_set.h"
#include "core/io/files.h"
#include "core/take/edit.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

struct GaitChoices {
  GaitRequest request;
  ExportOptions options;
  bool as_takes = false;
  std::filesystem::path path{};
};

/// One step under its range, it stands for the style's own speed.
QDoubleSpinBox* gait_speed_field(const SpeedRange& range, const QString& name) {
  constexpr double kSpeedStep = 0.1;
  QDoubleSpinBox* field = number_field(range.least - kSpeedStep, range.most, 2, " m/s");
  field->setObjectName(name);
  field->setSingleStep(kSpeedStep);
  field->setSpecialValueText("The style's own");
  field->setValue(field->minimum());
  return field;
}

std::optional<float> gait_speed_in(QDoubleSpinBox& field) {
  field.interpretText();
  return field.value() > field.minimum() ? std::optional(static_cast<float>(field.value())) : std::nullopt;
}

std::optional<GaitChoices> ask_gaits(QWidget* parent) {
  FormDialog dialog(parent, "Locomotion set", "Choose a file…");
  QLineEdit* style = words_field("plain; or sneak, like a zombie, holding a rifle");
  style->setObjectName("gaits style");
  QDoubleSpinBox* walk = gait_speed_field(kWalkSpeeds, "gaits walk");
  QDoubleSpinBox* run = gait_speed_field(kRunSpeeds, "gaits run");
  auto* preset = new QComboBox;
  for (const ExportPreset& known : export_presets()) preset->addItem(to_qt(known.name));
  auto* root = new QCheckBox("A root bone carries the travel and the turning");
  auto* takes = new QCheckBox("Add the clips to this project as takes");
  for (QCheckBox* box : {root, takes}) box->setChecked(true);
  dialog.form().addRow("Style", style);
  dialog.form().addRow("Walk", walk);
  dialog.form().addRow("Run", run);
  dialog.form().addRow("For", preset);
  for (QCheckBox* box : {root, takes}) dialog.form().addRow("", box);
  if (dialog.exec() != QDialog::Accepted) return std::nullopt;

  GaitChoices choices{{style->text().toStdString(), gait_speed_in(*walk), gait_speed_in(*run)},
                      export_presets()[preset->currentIndex()].options,
                      takes->isChecked()};
  choices.options.root_motion = root->isChecked();
  choices.request.fps = choices.options.fps;
  QFileDialog where(parent, "Save the set", QSettings().value("folder").toString(), "Clips (*.glb *.fbx)");
  where.setAcceptMode(QFileDialog::AcceptSave);
  where.setDefaultSuffix("glb");
  if (where.exec() != QDialog::Accepted) return std::nullopt;
  choices.path = to_path(where.selectedFiles().value(0));
  return choices;
}

/// As one step to undo.
void append_takes(Session& session, std::vector<Take> takes) {
  const auto first = static_cast<int>(session.project.contents().takes.size());
  const auto exchange = [first, current = first, held = std::move(takes)](Project& project) mutable {
    std::vector<Take> taken(project.takes.begin() + first, project.takes.end());
    project.takes.resize(first);
    project.takes.insert(project.takes.end(), held.begin(), held.end());
    held = std::move(taken);
    std::swap(project.current, current);
  };
  session.editor.apply({"Locomotion set", Edit::Scope::Motion, exchange});
}

}  // namespace

void make_locomotion_set(QWidget* parent, Session& session, JobBar& jobs) {
  session.transport.pause();
  std::optional<GaitChoices> asked = ask_gaits(parent);
  if (!asked) return;
  asked->request.enlargement = session.characters.cast().enlargement;
  asked->request.seed = static_cast<std::uint64_t>(session.project.take().parameters.integer("planner.seed"));
  jobs.start("Locomotion set", [&session, models = session.models, cast = session.characters.cast(),
                                choices = *asked](const Progress& progress) {
    PendingFile clips(choices.path);
    PendingFile sheet(sheet_beside(choices.path));
    Repertoire repertoire = models->repertoire();
    GaitSet set = gait_set(choices.request, repertoire, progress);
    std::ranges::move(draft_export(set.takes, cast, clips, choices.options, {}), std::back_inserter(set.notices));
    sheet.write(set.sheet);
    clips.commit();
    sheet.commit();
    for (Take& take : set.takes) take = at_take_rate(std::move(take));
    return [&session, choices, set = std::move(set)] {
      if (choices.as_takes) append_takes(session, set.takes);
      session.notifier.notice("Wrote " + shown(choices.path) + " and " + shown(sheet_beside(choices.path)));
      for (const std::string& notice : set.notices) session.notifier.notice(notice);
    };
  });
}

}  // namespace understudy
