#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QDir>
#include <QFile>
#include <QInputDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QTest>

#include "core/director/models.h"
#include "core/export/export.h"
#include "core/scene/flat_step.h"
#include "tests/ui/shot_work.h"
#include "ui/browser/action_grid.h"
#include "ui/browser/categories.h"
#include "ui/look/widgets.h"

namespace understudy {
namespace {

TEST_F(WindowTest, TabCompletesThePromptAndAListedActionCanBeTried) {
  auto& line = find<QLineEdit>("prompt");
  line.setFocus();
  QTest::keyClicks(&line, "bow, then cartwh");
  ASSERT_NE(QApplication::activePopupWidget(), nullptr);
  QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Tab);
  EXPECT_EQ(line.text().toStdString(), "bow, then cartwheel");

  auto& search = find<QLineEdit>("action search");
  show(search);
  search.setText("applaud");
  const std::string first = find<QListWidget>("actions").item(0)->text().toStdString();
  EXPECT_TRUE(first.find("clap") != std::string::npos || first.find("applaud") != std::string::npos) << first;
  press("Try");
  EXPECT_TRUE(record_until(1, [&] { return !queue().empty() && prompt_of(queue().front()) == first; }));
}

TEST_F(ShotWork, AnActionIsPreviewedStarredAndDraggedIntoTheTimeline) {
  open_acts({"wave", "clap"});
  const std::string before = bytes();
  auto& grid = dynamic_cast<ActionGrid&>(find<QListWidget>("actions"));
  show(grid);
  find<QLineEdit>("action search").setText("take a bow");
  const std::string title = grid.action(1)->text;
  ASSERT_TRUE(wait_until([&] { return grid.has_thumbnail(1); }));
  const QRect tile = grid.visualItemRect(grid.item(1));
  const QImage alone = picture();
  point_at(*grid.viewport(), tile.center());
  EXPECT_TRUE(picture() != alone);
  EXPECT_TRUE(bytes() == before);

  QTest::mouseClick(grid.viewport(), Qt::LeftButton, {}, ActionGrid::star_box(tile).center());
  drag_to(*grid.viewport(), tile.center(), timeline(), at(50));
  finish_job();
  ASSERT_EQ(take().segments.size(), 3U);
  EXPECT_EQ(prompt_of(segment(1).step), title);
  EXPECT_EQ(prompt_of(segment(2).step), "clap");

  find<QLineEdit>("action search").clear();
  find<QComboBox>("action shelf").setCurrentText("Favourites");
  ASSERT_EQ(grid.count(), 1);
  EXPECT_EQ(grid.action(0)->text, title);

  if (session_.models->planner.vocabulary().model() == nullptr) return;
  const std::map<std::string, std::size_t> sorted = sort_into_categories(session_.models->planner.vocabulary());
  EXPECT_EQ(category_names().at(sorted.at("trot with short steps")), "Walks and runs");
  EXPECT_EQ(category_names().at(sorted.at("throw a straight right cross")), "Fighting");
}

TEST_F(WindowTest, APreviewIsKeptOnDiskAndADamagedOneIsMadeAgain) {
  const auto preview = [this] {
    PreviewStore store(session_.models, to_path(folder_.path()));
    const Listed action{session_.models->planner.vocabulary().actions().front().title};
    EXPECT_TRUE(wait_until([&] { return store.find(action) != nullptr; }));
    return store.find(action);
  };
  const int frames = preview()->frames();
  EXPECT_GT(frames, 10);
  QFile file(QDir(folder_.path()).entryInfoList(QDir::Files).value(0).filePath());
  ASSERT_TRUE(file.open(QFile::WriteOnly));
  file.write(QByteArray::fromStdString(encode_action({{"planted"}, {understudy::Row()}}, {20, {standing_pose()}})));
  file.close();
  EXPECT_EQ(preview()->frames(), 1);
  file.resize(20);
  EXPECT_EQ(preview()->frames(), frames);
}

TEST_F(WindowTest, SittingOnAChairThatIsNotThereOffersOne) {
  answer(QMessageBox::No);
  prompt("sit on a chair");
  EXPECT_TRUE(record_until(1, [&] { return notice().contains("no chair"); }));
  EXPECT_TRUE(take().scene.props.empty());

  answer(QMessageBox::Yes);
  prompt("sit on a chair");
  EXPECT_TRUE(record_until(1, [&] { return !queue().empty() && queue().front().verb() == Verb::Sit; }));
  ASSERT_EQ(take().scene.props.size(), 1U);
  EXPECT_EQ(take().scene.props[0].type, PropType::Chair);
}

TEST_F(WindowTest, ARangeAClipAndAFolderAreTaughtAndAnActionIsRenamedAndRemoved) {
  const auto name_it = [this](const QString& name) {
    on_dialog([name](QWidget& dialog) {
      dynamic_cast<QInputDialog&>(dialog).setTextValue(name);
      dynamic_cast<QInputDialog&>(dialog).accept();
    });
  };
  const auto names = [this] {
    std::vector<std::string> all;
    for (const TaughtAction& action : session_.models->library->contents()->actions)
      all.push_back(action.names.front());
    return all;
  };
  open_glide(60);
  name_it("the glissade");
  press("Range");
  EXPECT_EQ(names(), std::vector<std::string>{"the glissade"});

  find<QLineEdit>("action search").setText("the glissade");
  name_it("the ghost walk");
  press("Rename action");
  EXPECT_EQ(names(), std::vector<std::string>{"the ghost walk"});

  find<QLineEdit>("action search").setText("the ghost walk");
  answer(QMessageBox::Yes);
  press("Remove action");
  EXPECT_TRUE(names().empty());

  export_take(take(), {}, to_path(folder_.filePath("moon_walk.bvh")));
  choose_file(folder_.filePath("moon_walk.bvh"));
  name_it("<i>the drift</i>");
  press("Clip…");
  choose_file(folder_.path());
  press("Folder…");
  ASSERT_TRUE(wait_until([&] { return notice().contains("Taught 1 action"); }));
  EXPECT_EQ(names().size(), 2U);
  for (const char* name : {"<i>the drift</i>", "moon walk"}) session_.models->library->remove(name);
}

}  // namespace
}  // namespace understudy
