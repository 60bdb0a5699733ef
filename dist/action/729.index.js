"use strict";exports.id=729,exports.ids=[729],exports.modules={729:(function(E,s,o){o.r(s),o.d(s,{projectsOfSolution:()=>d.z,readerFor:()=>t.d2});var t=o(6244),d=o(386)})};
