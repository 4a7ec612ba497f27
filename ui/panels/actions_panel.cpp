#include "ui/panels/actions_panel.h"

#include <QFileDialog>
#include <QInputDialog>
#include <QSettings>
#include <QVBoxLayout>

#include "core/acting/teach.h"
#include "core/director/models.h"
#include "core/import/import.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

Motion motion_in(const std::filesystem::path& file) { return import_motion(file).take.motion; }

std::string taught_as(const Models& models, const Motion& clip, const std::string& name) {
  const bool replaced = teach(*models.library, models.planner.vocabulary(), clip, {name});
  return "Taught " + in_quotes(name) + (replaced ? ", in place of what had that name." : ".");
}

}  // namespace

ActionsPanel::ActionsPanel(Session& session, ActionBrowser* browser)
    : session_(session),
      browser_(browser),
      jobs_(new JobBar(session.notifier)),
      rename_(push_button("Rename action", "Give a taught action another name", [this] { rename_current(); })),
      remove_(push_button("Remove action", "Forget a taught action", [this] { remove_current(); })) {
  rename_->setText("Rename");
  remove_->setText("Remove");
  ActionGrid& grid = browser_->grid();
  connect(&grid, &QListWidget::currentRowChanged, this, [this] { enable_buttons(); });

  auto* column = new QVBoxLayout(this);
  column->setSpacing(4);
  column->addWidget(browser_, 1);
  column->addLayout(
      row_of({push_button("Try", "Perform this action at the playhead (Enter), or drag it to the actor or the timeline",
                          [this] { browser_->try_current(); }),
              push_button("Star", "Add this action to the favourites, or take it out",
                          [&grid] { grid.toggle_favourite(grid.currentRow()); }),
              rename_, remove_}));
  column->addLayout(row_of({
      faint_label("Teach a"),
      push_button("Range", "The marked range of this take, or else all of it", [this] { teach_range(); }),
      push_button("Clip…", "A BVH, FBX, glTF or take file", [this] { teach_file(); }),
      push_button("Folder…", "Every motion file in a folder, each under its name", [this] { teach_whole_folder(); }),
  }));
  column->addWidget(jobs_);
  enable_buttons();
}

const Listed* ActionsPanel::current_taught() const {
  const Listed* action = browser_->grid().action(browser_->grid().currentRow());
  return action != nullptr && action->taught ? action : nullptr;
}

void ActionsPanel::enable_buttons() {
  for (QPushButton* button : {rename_, remove_}) button->setEnabled(current_taught() != nullptr);
}

std::string ActionsPanel::ask_name(const QString& offered) {
  return QInputDialog::getText(this, "Action", "The words to ask for it by:", QLineEdit::Normal, offered)
      .simplified()
      .toStdString();
}

void ActionsPanel::change(const std::function<std::string()>& deed) {
  try {
    session_.notifier.notice(deed());
  } catch (const InputError& error) {
    session_.notifier.notice(error.what());
  }
  browser_->reload();
}

void ActionsPanel::teach_range() {
  session_.transport.pause();
  const Motion& whole = session_.project.take().motion;
  if (whole.poses.empty()) return session_.notifier.notice("There is nothing to teach: the take has no frames.");
  const FrameRange range = session_.transport.range().value_or(FrameRange{0, session_.project.last_frame()});
  const Motion clip{whole.fps, {whole.poses.begin() + range.first, whole.poses.begin() + range.last + 1}};
  if (const std::string name = ask_name({}); !name.empty())
    change([&] { return taught_as(*session_.models, clip, name); });
}

void ActionsPanel::teach_file() {
  const std::filesystem::path file =
      to_path(QFileDialog::getOpenFileName(this, "Teach a clip", QSettings().value("folder").toString()));
  const std::string name = file.empty() ? std::string() : ask_name(to_qt(name_from_file(file)));
  if (!name.empty()) change([&] { return taught_as(*session_.models, motion_in(file), name); });
}

void ActionsPanel::teach_whole_folder() {
  const std::filesystem::path folder =
      to_path(QFileDialog::getExistingDirectory(this, "Teach a folder", QSettings().value("folder").toString()));
  if (folder.empty()) return;
  jobs_->start("Teaching", [this, folder, models = session_.models](const Progress& progress) -> std::function<void()> {
    const FolderTaught result =
        teach_folder(*models->library, models->planner.vocabulary(), folder, motion_in, progress);
    std::string news = "Taught " + std::to_string(result.taught) + (result.taught == 1 ? " action." : " actions.");
    constexpr std::size_t kNamed = 5;
    for (std::size_t i = 0; i < std::min(kNamed, result.skipped.size()); ++i)
      news += " Skipped " + result.skipped[i] + ".";
    if (result.skipped.size() > kNamed)
      news += " And " + std::to_string(result.skipped.size() - kNamed) + " more; understudy teach names them all.";
    return [this, news] { change([&news] { return std::string(news); }); };
  });
}

void ActionsPanel::rename_current() {
  const QString old = to_qt(current_taught()->text);
  const std::string name = ask_name(old);
  if (name.empty()) return;
  change([&] {
    rename_taught(*session_.models->library, session_.models->planner.vocabulary(), old.toStdString(), name);
    return "Renamed to " + in_quotes(name) + ".";
  });
}

void ActionsPanel::remove_current() {
  const std::string name = current_taught()->text;
  if (ask(this, to_qt("Forget " + in_quotes(name) + "? This cannot be undone."), QMessageBox::Yes | QMessageBox::No) !=
      QMessageBox::Yes)
    return;
  change([&] {
    session_.models->library->remove(name);
    return "Removed " + in_quotes(name) + ".";
  });
}

}  // namespace understudy
