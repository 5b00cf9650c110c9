import { NoReverseMatch, reverse } from '../links.js';

const input = document.querySelector('input');
const anchor = document.querySelector('#written');

function update() {
  try {
    anchor.href = anchor.textContent = reverse('wiki', { title: input.value });
  } catch (error) {
    if (!(error instanceof NoReverseMatch)) throw error;
    anchor.removeAttribute('href');
    anchor.textContent = error.message;
  }
}

input.addEventListener('input', update);
update();
