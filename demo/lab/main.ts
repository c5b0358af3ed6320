import { FeatureGallery } from './feature-gallery.js';
import { LatencyLab } from './latency-lab.js';
import { TagComparison } from './tag-comparison.js';

customElements.define('latency-lab', LatencyLab);
customElements.define('tag-comparison', TagComparison);
customElements.define('feature-gallery', FeatureGallery);
