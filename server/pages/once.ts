export { groupBy, onceEach } from '../model/once.js';
