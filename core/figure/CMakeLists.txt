find_package(meshoptimizer REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)

understudy_library(understudy_figure understudy_scene understudy_take)
target_link_libraries(understudy_figure PRIVATE understudy_nn understudy_language meshoptimizer::meshoptimizer ${STB_LIBRARY})
