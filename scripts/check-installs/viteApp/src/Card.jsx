import styles from './Card.module.css';

export const Card = () => <aside className={styles.card}>Card</aside>;
