uniform vec4 area;  // The least and the greatest x and z.
uniform vec3 pool;  // The lit pool's centre in x and z, and its radius.
uniform mat4 view_projection;
uniform mat4 world_to_shadow;

out vec2 ground;
out vec2 in_pool;
out vec3 shadow_point;

void main() {
  ground = mix(area.xy, area.zw, vec2(gl_VertexID >> 1, gl_VertexID & 1));
  in_pool = (ground - pool.xy) / pool.z;
  vec4 world = vec4(ground.x, 0.0, ground.y, 1.0);
  shadow_point = (world_to_shadow * world).xyz;
  gl_Position = view_projection * world;
}
