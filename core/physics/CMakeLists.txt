find_package(Bullet REQUIRED)
understudy_library(understudy_physics understudy_scene)
target_include_directories(understudy_physics SYSTEM PRIVATE ${BULLET_INCLUDE_DIRS})
target_link_libraries(understudy_physics PRIVATE ${BULLET_DYNAMICS_LIBRARY} ${BULLET_COLLISION_LIBRARY}
                                                 ${BULLET_MATH_LIBRARY})
