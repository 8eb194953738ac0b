/** The 256 colours of xterm in the order of their numbers, under the names that DuckDB's client has for them. */
export const COLOR_NAMES: readonly string[] = `
  black red green yellow blue magenta cyan brightgray gray brightred brightgreen brightyellow brightblue brightmagenta
  brightcyan white grey0 navyblue darkblue blue3 blue4 blue1 darkgreen deepskyblue4 deepskyblue5 deepskyblue6
  dodgerblue3 dodgerblue2 green4 springgreen4 turquoise4 deepskyblue3 deepskyblue7 dodgerblue1 green3 springgreen3
  darkcyan lightseagreen deepskyblue2 deepskyblue1 green5 springgreen5 springgreen2 cyan3 darkturquoise turquoise2
  green1 springgreen6 springgreen1 mediumspringgreen cyan2 cyan1 darkred1 deeppink4 purple4 purple5 purple3 blueviolet
  orange4 grey37 mediumpurple4 slateblue3 slateblue4 royalblue1 chartreuse4 darkseagreen4 paleturquoise4 steelblue
  steelblue3 cornflowerblue chartreuse3 darkseagreen5 cadetblue cadetblue2 skyblue3 steelblue1 chartreuse5 palegreen3
  seagreen3 aquamarine3 mediumturquoise steelblue2 chartreuse2 seagreen2 seagreen1 seagreen4 aquamarine1
  darkslategray2 darkred2 deeppink5 darkmagenta darkmagenta2 darkviolet1 purple2 orange5 lightpink4 plum4
  mediumpurple3 mediumpurple5 slateblue1 yellow4 wheat4 grey53 lightslategrey mediumpurple lightslateblue yellow5
  darkolivegreen3 darkseagreen lightskyblue3 lightskyblue4 skyblue2 chartreuse6 darkolivegreen4 palegreen4
  darkseagreen3 darkslategray3 skyblue1 chartreuse1 lightgreen1 lightgreen2 palegreen1 aquamarine2 darkslategray1 red3
  deeppink6 mediumvioletred magenta3 darkviolet2 purple6 darkorange3 indianred1 hotpink3 mediumorchid3 mediumorchid
  mediumpurple2 darkgoldenrod lightsalmon3 rosybrown grey63 mediumpurple6 mediumpurple1 gold3 darkkhaki navajowhite3
  grey69 lightsteelblue3 lightsteelblue yellow3 darkolivegreen5 darkseagreen6 darkseagreen2 lightcyan3 lightskyblue1
  greenyellow darkolivegreen2 palegreen2 darkseagreen7 darkseagreen1 paleturquoise1 red4 deeppink3 deeppink7 magenta4
  magenta5 magenta2 darkorange4 indianred2 hotpink4 hotpink2 orchid mediumorchid1 orange3 lightsalmon4 lightpink3
  pink3 plum3 violet gold4 lightgoldenrod3 tan mistyrose3 thistle3 plum2 yellow6 khaki3 lightgoldenrod2 lightyellow3
  grey84 lightsteelblue1 yellow2 darkolivegreen1 darkolivegreen6 darkseagreen8 honeydew2 lightcyan1 red1 deeppink2
  deeppink1 deeppink8 magenta6 magenta1 orangered1 indianred3 indianred4 hotpink hotpink5 mediumorchid2 darkorange
  salmon1 lightcoral palevioletred1 orchid2 orchid1 orange1 sandybrown lightsalmon1 lightpink1 pink1 plum1 gold1
  lightgoldenrod4 lightgoldenrod5 navajowhite1 mistyrose1 thistle1 yellow1 lightgoldenrod1 khaki1 wheat1 cornsilk1
  grey100 grey3 grey7 grey11 grey15 grey19 grey23 grey27 grey30 grey35 grey39 grey42 grey46 grey50 grey54 grey58
  grey62 grey66 grey70 grey74 grey78 grey82 grey85 grey89 grey93`
  .trim()
  .split(/\s+/);
