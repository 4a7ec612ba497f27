#include <QAction>
#include <QActionGroup>
#include <QComboBox>
#include <QDir>
#include <QFileInfo>
#include <QKeySequence>
#include <QMenu>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>
#include <QToolBar>
#include <QWidget>
#include <Qt>

#include "core/base/assets.h"
#include "ui/background_takes.h"
#include "ui/dialogs/gaits_dialog.h"
#include "ui/dialogs/step_dialog.h"
#include "ui/look/theme.h"
#include "ui/look/widgets.h"
#include "ui/main_window.h"
#include "ui/session/cast_edits.h"
#include "ui/session/direction.h"
#include "ui/session/take_edits.h"

namespace understudy {
namespace {

constexpr const char* kMouseHelp =
    "Left button: the chosen tool\n"
    "Right drag, or Alt+drag: orbit\n"
    "Middle drag, or Shift+right drag: pan\n"
    "Wheel: zoom\n"
    "Right click: every order for a prop or another actor\n\n"
    "On the timeline's ruler, drag to scrub, Shift+drag to mark a range, right click to clear it, and zoom with the "
    "wheel. "
    "Double click a segment to retype it; drag it, its end or its marker; right click for more.\n\n"
    "Keys are listed in the menus. Esc leaves the prompt bar, so that single keys work; / returns to it.";

}  // namespace

void MainWindow::put_on_bar(QToolBar& bar, QAction* action, const QString& tip, const QString& short_text) {
  const QString keys = action->shortcut().toString(QKeySequence::NativeText);
  action->setToolTip(keys.isEmpty() ? tip : tip + " (" + keys + ")");
  action->setIconVisibleInMenu(false);
  if (!short_text.isEmpty()) action->setIconText(short_text);
  bar.addAction(action);
}

QAction* MainWindow::add_command(QMenu& menu, const QString& text, const QKeySequence& keys,
                                 const std::function<void()>& run) {
  QAction* action = menu.addAction(text, this, run);
  action->setObjectName(text);
  action->setShortcut(keys);
  return action;
}

QAction* MainWindow::add_switch(QMenu& menu, const QString& text, const QKeySequence& keys, bool fallback,
                                const std::function<void(bool)>& set) {
  const QString setting = "view/" + text;
  QAction* action = add_command(menu, text, keys, [] {});
  action->setCheckable(true);
  action->setChecked(QSettings().value(setting, fallback).toBool());
  set(action->isChecked());
  connect(action, &QAction::toggled, this, set);
  connect(action, &QAction::triggered, this, [setting](bool on) { QSettings().setValue(setting, on); });
  return action;
}

void MainWindow::build_file_menu() {
  QMenu& menu = *menuBar()->addMenu("&File");
  add_command(menu, "New", QKeySequence::New, [this] { documents_.start_new(); });
  add_command(menu, "Open…", QKeySequence::Open, [this] { documents_.choose_and_open(); });
  QMenu* recent = menu.addMenu("Open recent");
  connect(&menu, &QMenu::aboutToShow, this, [this, recent] {
    recent->clear();
    for (const QString& file : Documents::recent_files()) {
      recent->addAction(plain_menu_text(file), this, [this, file] { documents_.open(to_path(file)); });
    }
    recent->setEnabled(!recent->isEmpty());
  });
  QMenu& examples = *menu.addMenu("Example scenes");
  for (const QFileInfo& scene : QDir(from_path(assets_folder() / "scenes")).entryInfoList({"*.json"}, QDir::Files)) {
    add_command(examples, as_title(scene.baseName().toStdString()), {},
                [this, scene] { documents_.open(to_path(scene.filePath())); });
  }
  menu.addSeparator();
  add_command(menu, "Save", QKeySequence::Save, [this] { documents_.save(); });
  add_command(menu, "Save as…", {"Ctrl+Shift+S"}, [this] { documents_.save_as(); });
  add_command(menu, "Save scene…", {}, [this] { documents_.save_scene(); });
  menu.addSeparator();
  add_command(menu, "Import motion…", {"Ctrl+I"}, [this] { documents_.import_motion(); });
  add_command(menu, "Export…", {"Ctrl+E"}, [this] { documents_.export_take(); });
  add_command(menu, "Locomotion set…", {}, [this] { make_locomotion_set(this, session_, *jobs_); });
  menu.addSeparator();
  add_command(menu, "Use my character…", {}, [this] { documents_.import_character(); });
  QAction* bones = add_command(menu, "Bone mapping…", {}, [this] { documents_.review_bones(); });
  QAction* body = add_command(menu, "Use the default body", {}, [this] { documents_.use_default_body(); });
  session_.notifier.watch(Notifier::kDocument, [this, bones, body] {
    bones->setEnabled(!session_.project.contents().character.empty());
    body->setEnabled(!session_.characters.file_of(session_.project.actor()).empty());
  });
  menu.addSeparator();
  add_command(menu, "Quit", {"Ctrl+Q"}, [this] { close(); });
}

void MainWindow::build_edit_menu() {
  QMenu& menu = *menuBar()->addMenu("&Edit");
  QAction* undo = add_command(menu, "Undo", QKeySequence::Undo, [this] { session_.editor.undo(); });
  QAction* redo = add_command(menu, "Redo", {}, [this] { session_.editor.redo(); });
  redo->setShortcuts({{"Ctrl+Shift+Z"}, {"Ctrl+Y"}});
  session_.notifier.watch(Notifier::kDocument, [this, undo, redo] {
    const auto show_label = [](QAction* action, const std::string& label) {
      action->setText(action->objectName() + " " + to_qt(label).toLower());
      action->setEnabled(!label.empty());
    };
    show_label(undo, session_.editor.history().undo_label());
    show_label(redo, session_.editor.history().redo_label());
  });
  menu.addSeparator();
  add_command(menu, "Delete selection", QKeySequence::Delete, [this] { viewport_->tool().erase(); });
  add_command(menu, "Type a prompt", {}, [this] { prompt_->setFocus(); })->setShortcuts({{"/"}, {"Ctrl+L"}});
  add_command(menu, "Back to the viewport", {"Esc"}, [this] {
    viewport_->tool().cancel();
    viewport_->set_tool(viewport_->tool());
    viewport_->setFocus();
  });
}

void MainWindow::build_playback_menu(QToolBar& bar, QToolBar& pace_bar) {
  using theme::Glyph;
  QMenu& menu = *menuBar()->addMenu("&Playback");
  const auto add = [&](const QString& text, const char* keys, Glyph glyph, const std::function<void()>& run) {
    QAction* action = add_command(menu, text, {keys}, run);
    action->setIcon(theme::icon(glyph));
    put_on_bar(bar, action, text);
    return action;
  };
  add("Go to the start", "Home", Glyph::Start, [this] { session_.transport.seek(0); });
  add("Step back", "Left", Glyph::Back, [this] { session_.transport.seek(session_.transport.frame() - 1); });
  QAction* play = add("Play or pause", "Space", Glyph::Play,
                      [this] { session_.transport.paused() ? session_.play() : session_.transport.pause(); });
  add("Step forward", "Right", Glyph::Forward, [this] { session_.transport.seek(session_.transport.frame() + 1); });
  add("Go to the end", "End", Glyph::End, [this] { session_.transport.seek(session_.project.last_frame()); });
  QAction* record = add("Record from here", "R", Glyph::Record, [this] {
    session_.transport.recording() ? session_.transport.pause() : session_.recorder.record();
  });
  record->setCheckable(true);
  session_.notifier.watch(Notifier::kTransport, [this, play, record] {
    play->setIcon(theme::icon(session_.transport.paused() ? Glyph::Play : Glyph::Pause));
    record->setChecked(session_.transport.recording());
  });

  menu.addSeparator();
  QAction* loop = add_switch(menu, "Loop playback", {"L"}, false, [this](bool on) {
    session_.transport.set_playback({session_.transport.playback().speed, on});
  });
  loop->setIcon(theme::icon(Glyph::Loop));
  put_on_bar(pace_bar, loop, "Play the take over and over");
  auto* speeds = new QComboBox;
  speeds->setObjectName("playback speed");
  speeds->setToolTip("How fast a recorded take is played ([ and ])");
  speeds->setFocusPolicy(Qt::TabFocus);
  speeds->addItems({"Full speed", "Half speed", "Quarter speed", "Eighth speed"});
  connect(speeds, &QComboBox::currentIndexChanged, this, [this](int halvings) {
    session_.transport.set_playback({std::exp2(static_cast<float>(-halvings)), session_.transport.playback().loop});
  });
  pace_bar.addWidget(speeds);
  const auto slow_by = [speeds](int step) {
    speeds->setCurrentIndex(std::clamp(speeds->currentIndex() + step, 0, speeds->count() - 1));
  };
  add_command(menu, "Play slower", {"["}, [slow_by] { slow_by(1); });
  add_command(menu, "Play faster", {"]"}, [slow_by] { slow_by(-1); });

  menu.addSeparator();
  add_command(menu, "Back a second", {"Shift+Left"},
              [this] { session_.transport.seek(session_.transport.frame() - qRound(kTakeFps)); });
  add_command(menu, "Forward a second", {"Shift+Right"},
              [this] { session_.transport.seek(session_.transport.frame() + qRound(kTakeFps)); });
  menu.addSeparator();
  add_command(menu, "Start the range here", {"I"}, [this] {
    const bool keeps_end = session_.transport.range() && session_.transport.range()->last > session_.transport.frame();
    session_.transport.set_range(FrameRange{
        session_.transport.frame(), keeps_end ? session_.transport.range()->last : session_.project.last_frame()});
  });
  add_command(menu, "End the range here", {"O"}, [this] {
    const bool keeps_start =
        session_.transport.range() && session_.transport.range()->first < session_.transport.frame();
    session_.transport.set_range(
        FrameRange{keeps_start ? session_.transport.range()->first : 0, session_.transport.frame()});
  });
  add_command(menu, "Clear the range", {"X"}, [this] { session_.transport.set_range(std::nullopt); });
}

void MainWindow::build_take_menu(QToolBar& bar) {
  QMenu& menu = *menuBar()->addMenu("T&ake");
  put_on_bar(bar, add_command(menu, "New take", {"Ctrl+T"}, [this] { new_take(session_); }),
             "Start again in the same room");
  add_command(menu, "Duplicate take", {"Ctrl+D"}, [this] { duplicate_take(session_); });
  add_command(menu, "Delete take", {}, [this] { delete_take(session_); });
  menu.addSeparator();
  add_command(menu, "Trim to the range", {"Ctrl+K"}, [this] { trim_to_range(session_); });
  add_command(menu, "Make a loop", {}, [this] { make_loop(session_); });
  add_command(menu, "Make it end as it began", {}, [this] { make_end_as_begun(session_); });
  add_command(menu, "Make in place", {}, [this] { make_in_place(session_); });
  add_command(menu, "Make physical", {}, [this] { start_tracking(session_, *jobs_); });
  put_on_bar(bar, add_command(menu, "Refine the range", {"Ctrl+R"}, [this] { start_refining(session_, *jobs_); }),
             "Make a best-quality take through the keys and along the path", "Refine");
  put_on_bar(bar, findChild<QAction*>("Export…"), "Write the take or the range to a file", "Export…");
}

void MainWindow::edit_selected_step() {
  session_.transport.pause();
  const int index = session_.selection.segment();
  if (index < 0) return;
  const Cut cut = cut_of(session_.project.take());
  const Step& before = cut.pieces[piece_index(cut, index)].segment.step;
  const std::optional<Step> after = edit_step(this, before, things_of(session_));
  if (after && *after != before) editor_.change_step(index, "Edit step", [&after](Step& step) { step = *after; });
}

void MainWindow::build_segment_menu() {
  QMenu& menu = *menuBar()->addMenu("&Segment");
  timeline_->on_menu = [&menu](QPoint place) { menu.popup(place); };
  const auto on_selected = [&](const QString& text, const QKeySequence& keys, const std::function<void(int)>& run) {
    QAction* action = add_command(menu, text, keys, [this, run] {
      if (session_.selection.segment() >= 0) run(session_.selection.segment());
    });
    session_.notifier.watch(Notifier::kTakes,
                            [this, action] { action->setEnabled(session_.selection.segment() >= 0); });
  };
  const auto segment = [this](int index) -> const Segment& { return session_.project.take().segments[index]; };
  on_selected("Retype", {"F2"}, [this](int index) { timeline_->type_over(index, Timeline::Row::Segments); });
  on_selected("Upper body", {"Shift+F2"}, [this](int index) { timeline_->type_over(index, Timeline::Row::Upper); });
  on_selected("Edit the step…", {}, [this](int /*index*/) { edit_selected_step(); });
  on_selected("Put the moment at the playhead", {"M"}, [this](int index) {
    editor_.set_moment(index, static_cast<float>(session_.transport.frame()) / kTakeFps);
  });
  on_selected("Free the moment", {}, [this](int index) { editor_.free_moment(index); });
  QMenu* waits = menu.addMenu("Wait for");
  waits->setObjectName("Wait for");
  connect(waits, &QMenu::aboutToShow, this, [this, waits] { list_cues(*waits); });
  session_.notifier.watch(Notifier::kTakes, [this, waits] {
    waits->menuAction()->setVisible(session_.project.cast_size() > 1);
    waits->setEnabled(session_.selection.segment() >= 0);
  });
  on_selected("Show other performances", {}, [this](int index) { editor_.draw_others(index); });
  on_selected("Mark as the range", {}, [this, segment](int index) {
    session_.transport.set_range(FrameRange{segment(index).first, segment(index).last});
  });
  menu.addSeparator();
  on_selected("Insert before", {}, [this, segment](int index) { timeline_->type_new(segment(index).first); });
  on_selected("Insert after", {}, [this, segment](int index) { timeline_->type_new(segment(index).last); });
  add_command(menu, "Insert at the playhead", {"Ins"}, [this] { timeline_->type_new(session_.transport.frame()); });
  add_command(menu, "Split at the playhead", {"S"}, [this] { editor_.split(session_.transport.frame()); });
  on_selected("Duplicate segment", {"Ctrl+Shift+D"}, [this](int index) { editor_.duplicate(index); });
  on_selected("Delete segment", {}, [this](int index) { editor_.erase(index); });
  add_command(menu, "Close the gap at the playhead", {}, [this] { editor_.close_gap(session_.transport.frame()); });
  menu.addSeparator();
  add_command(menu, "Perform upset segments again", {}, [this] { editor_.perform_upset(); });
}

void MainWindow::list_cues(QMenu& menu) {
  constexpr int kCuesListed = 6;  // Of each actor, around the segment's start.
  menu.clear();
  const int own = session_.selection.segment();
  if (own < 0) return;
  const Segment& waiting = session_.project.take().segments[own];
  menu.addAction("Nobody", this, [this, own] { editor_.wait_for_nobody(own); })
      ->setEnabled(!waiting.step.after.empty());
  for (int actor = 0; actor < session_.project.cast_size(); ++actor) {
    if (actor == session_.project.actor()) continue;
    const std::vector<Segment>& segments = segments_of(session_, actor);
    const auto near = std::ranges::lower_bound(segments, waiting.first, {}, &Segment::last) - segments.begin();
    const int first = std::max(static_cast<int>(near) - 1, 0);
    for (int theirs = first; theirs < first + kCuesListed && theirs < std::ssize(segments); ++theirs) {
      const Segment& segment = segments[theirs];
      if (segment.outcome != Segment::Outcome::Done) continue;
      const QString text = plain_menu_text(to_qt(name_of(session_, actor) + ": " + describe(segment.step)));
      QAction* action =
          menu.addAction(text, this, [this, own, actor, theirs] { editor_.wait_for(own, actor, theirs); });
      action->setCheckable(true);
      action->setChecked(std::ranges::count(waiting.step.after, segment.step.cue) > 0);
    }
  }
}

void MainWindow::build_cast_menu() {
  QMenu& menu = *menuBar()->addMenu("&Cast");
  add_command(menu, "Add an actor", {"Ctrl+Shift+A"}, [this] { add_actor(session_); });
  QAction* remove = add_command(menu, "Remove the actor", {}, [this] { remove_actor(session_); });
  QAction* next = add_command(menu, "Direct the next actor", {"V"}, [this] {
    session_.selection.select_actor((session_.project.actor() + 1) % session_.project.cast_size());
  });
  session_.notifier.watch(Notifier::kTakes, [this, remove, next] {
    for (QAction* action : {remove, next}) action->setEnabled(session_.project.cast_size() > 1);
  });
}

void MainWindow::build_tools_menu(QToolBar& bar, QToolBar& top_bar) {
  using theme::Glyph;
  QMenu& menu = *menuBar()->addMenu("&Tools");
  auto* group = new QActionGroup(this);
  const auto add_tool = [&](const QString& text, Glyph glyph, Tool& tool) {
    const QKeySequence key(QString::number(tool_actions_.size() + 1));
    QAction* action = group->addAction(add_command(menu, text, key, [this, &tool] { choose_tool(tool); }));
    action->setCheckable(true);
    action->setIcon(theme::icon(glyph));
    put_on_bar(bar, action, text + ": " + to_qt(tool.hint()));
    tool_actions_[&tool] = action;
  };
  add_tool("Direct", Glyph::Direct, direct_);
  add_tool("Arrange", Glyph::Arrange, arrange_);
  add_tool("Shove", Glyph::Shove, shove_);
  add_tool("Throw", Glyph::Throw, throw_);
  add_tool("Pin", Glyph::Pin, pin_);
  add_tool("Path", Glyph::Path, path_);
  add_tool("Pose", Glyph::Pose, pose_);
  add_tool("Steer", Glyph::Steer, steer_);
  add_tool("Wall", Glyph::Wall, wall_);
  bar.addSeparator();
  menu.addSeparator();
  auto* limbs = new QComboBox;
  limbs->setObjectName("limb");
  limbs->setToolTip("The limb that a click on a prop strikes or reaches with");
  limbs->setFocusPolicy(Qt::TabFocus);
  for (const Joint limb : {kRightWrist, kLeftWrist, kRightFoot, kLeftFoot}) limbs->addItem(limb_label(limb), int{limb});
  connect(limbs, &QComboBox::currentIndexChanged, this,
          [this, limbs] { direct_.set_limb(static_cast<Joint>(limbs->currentData().toInt())); });
  top_bar.addSeparator();
  top_bar.addWidget(faint_label("Strike with "));
  top_bar.addWidget(limbs);
  QAction* rise = add_command(menu, "Get up", {"U"}, [this] { order(session_, Step(deeds::GetUp{}), When::Now); });
  rise->setIcon(theme::icon(Glyph::GetUp));
  put_on_bar(bar, rise, "Get up from a seat, a bed or the floor");
  add_command(menu, "Reset actor", {}, [this] { session_.recorder.direct([](Stage& stage) { stage.reset_actor(); }); });
}

void MainWindow::build_help_menu() {
  QMenu& menu = *menuBar()->addMenu("&Help");
  add_command(menu, "Mouse and keys", QKeySequence::HelpContents, [this] { ask(this, kMouseHelp, QMessageBox::Ok); });
  add_command(menu, "About", {}, [this] {
    ask(this, "Understudy " UNDERSTUDY_VERSION "\n\nDirect a physically simulated actor by prompt and click.",
        QMessageBox::Ok);
  });
}

}  // namespace understudy
