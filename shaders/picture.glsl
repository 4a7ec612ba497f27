#ifdef TEXTURED
in vec2 picture_point;

uniform sampler2D picture;
uniform float least_opacity;

// The picture's colour as it is displayed. Where it is too transparent, there is no surface.
vec3 painted() {
  vec4 texel = texture(picture, picture_point);
  if (texel.a < least_opacity) discard;
  return texel.rgb;
}
#else
vec3 painted() { return vec3(1.0); }
#endif
