import { describe } from 'node:test';
import { AD, from, inline, itWraps, writing } from './pages.js';

const SIZED = inline('ad_width = 300; ad_height = 250;') + AD;
const at = (query) => from(`//ads.example.net/a.js?${query}`);
const FRAME = writing('<iframe src="//a.example.net/f" width="400" height="90" marginwidth="10"></iframe>');

describe('a slot reserves a box', () => {
  itWraps({
    'for a size in the set-up': `<div>«size="300x250"|${SIZED}»</div>`,
    'for a size in the address': `«size="728x90"|${inline(`document.write('<scr' + 'ipt src="//ad.example.net/adj/site;sz=728x90;ord=' + Math.random() + '"><\\/scr' + 'ipt>')`)}»`,
    'for a common ad size in the query': `«size="468x60"|${at('w=468&amp;h=60')}»`,
    'for the frame that the tag writes': `«size="400x90"|${inline(FRAME)}»`,
    'for each of two ads on lines of their own': `«size="300x250"|${SIZED}»<hr>«size="300x250"|${SIZED}»`,
  });
});

describe('a slot makes no box', () => {
  itWraps({
    'for the screen size in a query': `«${at('screen=1024x768')}»<hr>«${at('w=1024&h=768')}»<hr>«${at('res=320x100')}»`,
    'for a tracker that names an ad’s size': `«${from('//stats.example.net/count.js?size=300x250')}»`,
    'for a noscript image': `«${AD}<noscript><img src="p.gif" width="88" height="31"></noscript>»`,
    'for a size in a comment': `«${inline('/* 728x90, created in May */ ad_zone = 1')}${AD}»`,
    'for a pop-up': `«${inline('function adOpen(url) { open(url, "", "width=720,height=300") }')}${AD}»`,
    'for a pop-under’s settings': `«${inline('popunder_width = 720; popunder_height = 300')}${AD}»`,
    'for a choice of sizes': `«${at('sz=300x250,300x600')}»`,
    'for an ad that is drawn only sometimes': `«${inline(`if (innerWidth > 800) ${FRAME}`)}»`,
    'for an ad that floats': `«${inline(FRAME.replace('width', 'style="float:left" width'))}»`,
    'for an ad that is drawn elsewhere': `<div id="rail">a</div>«${at('size=300x250&into=rail')}»`,
    'within a line of text': `<p>See «${SIZED}» today</p>`,
    'before a line break, which would become an empty line': `«${SIZED}» <!-- ad -->\n<br>`,
    'for two ads side by side': `«${SIZED}» «${SIZED}»`,
  });
});
