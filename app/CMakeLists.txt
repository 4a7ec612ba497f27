# The commands are a library, so that the Python package has the program's own options and messages.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(understudy_commands STATIC ${sources})
target_link_libraries(understudy_commands PUBLIC understudy_export understudy_scenefile understudy_refine understudy_gaits
                                                 spdlog::spdlog)
target_compile_definitions(understudy_commands PUBLIC UNDERSTUDY_VERSION="${PROJECT_VERSION}")
if(TARGET understudy_render)
  target_link_libraries(understudy_commands PUBLIC understudy_render)
  target_compile_definitions(understudy_commands PUBLIC UNDERSTUDY_HAS_PICTURES)
endif()

add_executable(understudy main.cpp)
target_link_libraries(understudy PRIVATE understudy_commands)
set_target_properties(understudy PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET understudy_ui)
  target_link_libraries(understudy PRIVATE understudy_ui)
  target_compile_definitions(understudy PRIVATE UNDERSTUDY_HAS_WINDOW)
endif()
